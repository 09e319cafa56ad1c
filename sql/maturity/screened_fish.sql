-- One row per row of the input fish: its length or age (x), whether it is mature, and any reason to leave it out.
SELECT
    by_columns,
    year,
    vessel,
    dealer,
    count,
    CASE WHEN $against = 'age' THEN age ELSE length_mm END AS x,
    CAST($mature AS BOOLEAN) AS is_mature,
    $stages AS stages_read,
    CASE
        WHEN $against = 'length_mm' AND length_fault IS NOT NULL THEN length_fault
        WHEN $against = 'age' AND age_fault IS NOT NULL THEN age_fault
        WHEN count IS NULL THEN 'blank count'
        WHEN count <= 0 THEN 'zero or negative count'
        WHEN $mature IS NULL THEN 'stage not known'
    END AS reason
FROM checked_fish
