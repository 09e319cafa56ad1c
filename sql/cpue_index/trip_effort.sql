-- One row per trip, with its effort and any count of its own. A trip without hours of its own has those of its type.
WITH timed AS (
    SELECT
        columns_but_hours,
        coalesce(hours, $type_hours) AS hours
    FROM input_trips
)

SELECT
    trip_columns,
    trip_id,
    vessel,
    latitude,
    longitude,
    CAST($effort AS DOUBLE) AS effort,
    $negative_effort AS has_negative_effort,
    CAST($own_count AS DOUBLE) AS own_catch,
    $negative_count AS has_negative_count,
    $first_blank AS blank_factor,
    CASE WHEN hours IS NULL THEN trip_type END AS untimed_type
FROM timed
