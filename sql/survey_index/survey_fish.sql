-- One row per row of lengths or aged that is not from an excluded tow, with any reason to omit it.
-- Stored as a table: several steps read it.
WITH stacked AS (
    SELECT
        'lengths' AS input,
        coalesce(catch_part, '') AS part_code,
        coalesce(sex, '') AS sex_code,
        fish_columns
    FROM checked_lengths
    UNION ALL
    SELECT
        'aged' AS input,
        NULL AS part_code,  -- they are not raised
        NULL AS sex_code,
        fish_columns
    FROM checked_aged
),

cells AS (
    SELECT
        tow_id,
        part_code,
        sex_code,
        cell,
        cell_fault
    FROM raising_cells
    WHERE NOT is_caught
)

SELECT
    input,
    tow_id,
    cell,
    length_mm,
    CAST(floor(round(CASE WHEN length_fault IS NULL THEN length_mm END / $class_mm, 9)) AS INTEGER) AS length_class,
    count,
    age,
    age_fault,
    CASE
        WHEN (tow_id IN (SELECT given_tows.tow_id FROM given_tows)) IS NOT TRUE THEN 'fish without its tow'
        WHEN length_fault IS NOT NULL THEN length_fault
        WHEN input = 'aged' THEN age_fault
        ELSE cell_fault
    END AS reason
FROM stacked
LEFT JOIN cells USING (tow_id, part_code, sex_code)
WHERE reason = 'fish without its tow' OR tow_id IN (SELECT zero_filled_tows.tow_id FROM zero_filled_tows)
