-- One row per series and year, as the user gave it.
SELECT
    by_columns,
    name,
    year,
    value,
    cv,
    coalesce(lower_bound, FALSE) AS lower_bound
FROM input_series
WHERE year IS NOT NULL AND value IS NOT NULL
