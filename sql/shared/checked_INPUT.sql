-- One row per row of the input INPUT, with what, if anything, makes its length or its age unusable.
SELECT  -- noqa: disable=CP02
    input_INPUT_columns,
    CASE
        WHEN year IS NULL AND $INPUT_needs_year THEN 'blank year'
        WHEN length_mm IS NULL THEN 'blank length'
        WHEN length_mm <= 0 OR length_mm >= 9999 THEN 'impossible length'  -- 9999 is a common code for none
        WHEN count IS NULL THEN 'blank count'
        WHEN count <= 0 THEN 'zero or negative count'
    END AS length_fault,
    CASE
        WHEN age IS NULL THEN 'blank age'
        WHEN age < 0 THEN 'negative age'
        WHEN age > 250 THEN 'impossible age'
    END AS age_fault
FROM input_INPUT
