-- One row per input and reason: the rows that the method could not use.
WITH unusable AS (
    SELECT
        'trips' AS input,
        reason
    FROM screened_trips
    WHERE reason IS NOT NULL
    UNION ALL
    SELECT
        'trips' AS input,
        'not selected by the Stephens-MacCall method' AS reason
    FROM unlikely_trips
    UNION ALL
    SELECT
        'trips' AS input,
        'in a year or other factor level with no positive ' || $sample AS reason
    FROM barren_trips
    UNION ALL
    SELECT
        'catch' AS input,
        reason
    FROM unusable_catch
    UNION ALL
    SELECT
        'previous' AS input,
        'blank year or value' AS reason
    FROM input_previous
    WHERE year IS NULL OR value IS NULL
)

SELECT
    input,
    reason,
    count(*) AS n
FROM unusable
GROUP BY input, reason
