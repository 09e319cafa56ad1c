-- One row per row of the inputs fish and aged, with its length bin and the reason, if any, to leave it out.
-- Stored as a table: every other step reads it.
SELECT
    input,
    other_by_columns,
    year,
    CASE WHEN $has_regions THEN coalesce(region, 'Unknown') ELSE 'All' END AS region,
    coalesce(gear, 'Unknown') AS gear,
    trip_id,
    vessel,
    dealer,
    trip_landed_kg,
    recorded_type,
    length_mm,
    weight_kg,
    count,
    count * sampling_weight AS weighted_count,
    age,
    age_fault,
    CAST(least(greatest(floor(round((length_mm - $first_mm) / $width_mm, 9) + 0.5), 0), $last_bin) AS INTEGER)
        AS bin,
    CASE
        WHEN length_fault IS NOT NULL THEN length_fault
        WHEN length_mm IS NULL
            THEN coalesce('no conversion for the length type ' || recorded_type, 'blank length type')
        WHEN length_mm <= 0 THEN 'impossible length after conversion'
        WHEN length_mm < $shortest_mm OR length_mm >= $longest_mm THEN 'length outside length_range_mm'
        WHEN sampling_weight IS NULL OR NOT isfinite(sampling_weight) THEN 'blank sampling weight'
        WHEN sampling_weight <= 0 THEN 'zero or negative sampling weight'
        WHEN input = 'aged' THEN age_fault
        WHEN region IS NULL AND $has_regions AND $landings IS NOT NULL THEN 'blank region'
    END AS reason
FROM converted_fish
