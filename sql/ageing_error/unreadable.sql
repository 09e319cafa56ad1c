-- One row per reader and reading that is not a whole number.
SELECT
    reader,
    reading,
    coalesce(isfinite(age), false) AS is_number
FROM written_readings
WHERE NOT is_number OR (age != round(age) AND age BETWEEN 0 AND 250)
