-- One row per trip, with its catch of the species and the reason, if any, to leave it out. No catch record is a zero.
-- Stored as a table: every other step reads it.
WITH target AS (
    SELECT
        trip_id,
        catch
    FROM counted_catch
    WHERE species = $species
)

SELECT
    trips.trip_columns,
    trips.trip_id,
    trips.vessel,
    trips.latitude,
    trips.longitude,
    row_number() OVER (ORDER BY trips.trip_id) AS trip_number,
    trips.effort,
    CASE WHEN NOT $has_catch THEN trips.own_catch WHEN target.trip_id IS NULL THEN 0 ELSE target.catch END AS catch,
    CASE
        WHEN trips.trip_id IS NULL THEN if($trips_kind = 'tows', 'blank tow_id', 'blank trip_id')
        WHEN trips.year IS NULL THEN 'blank year'
        WHEN trips.effort IS NULL OR NOT isfinite(trips.effort) THEN 'missing effort'
        WHEN trips.effort <= 0 OR trips.has_negative_effort THEN 'zero or negative effort'
        WHEN trips.blank_factor IS NOT NULL THEN 'blank ' || trips.blank_factor
        WHEN unknown_catch.reason IS NOT NULL THEN unknown_catch.reason
        WHEN target.trip_id IS NOT NULL AND (target.catch IS NULL OR NOT isfinite(target.catch))
            THEN 'the species is recorded, but its count is blank'
        WHEN NOT $has_catch AND (trips.own_catch IS NULL OR NOT isfinite(trips.own_catch)) THEN 'blank count'
        WHEN target.catch < 0 OR trips.own_catch < 0 OR trips.has_negative_count THEN 'negative count'
    END AS reason
FROM trip_effort AS trips
LEFT JOIN target ON trips.trip_id = target.trip_id
LEFT JOIN unknown_catch ON trips.trip_id = unknown_catch.record_id
