-- One row per row of the inputs fish and aged, with its length converted to the standard type.
WITH stacked AS (
    SELECT
        'fish' AS input,
        fish_columns,
        length_mm AS recorded_mm,
        upper(coalesce(length_type, $assumed_fish_type)) AS recorded_type,
        CAST($sample_weight AS DOUBLE) AS sampling_weight
    FROM checked_fish
    UNION ALL
    SELECT
        'aged' AS input,
        fish_columns,
        length_mm AS recorded_mm,
        upper(coalesce(length_type, $assumed_aged_type)) AS recorded_type,
        1 AS sampling_weight
    FROM checked_aged
)

SELECT
    input,
    fish_columns,
    recorded_type,
    sampling_weight,
    -- Rounded, so that the last digit of a conversion cannot move a fish across the edge of a bin.
    round(CASE WHEN $length_type IS NULL THEN recorded_mm ELSE intercept + slope * recorded_mm END, 6) AS length_mm
FROM stacked
LEFT JOIN length_conversions USING (recorded_type)
