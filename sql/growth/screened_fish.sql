-- One row per row of the input fish: the age and weight that can be used, and the reason, if no model can use the row.
WITH faults AS (
    SELECT
        by_columns,
        year,
        vessel,
        dealer,
        length_mm,
        count,
        weight_kg,
        age + CAST($age_offset AS DOUBLE) AS offset_age,
        round(CAST($size_limit_mm AS DOUBLE), 6) AS limit_mm,  -- so that a fish of 12 inches meets one of 304.8 mm
        length_fault,
        CASE
            WHEN age_fault IS NOT NULL THEN age_fault
            WHEN offset_age IS NULL OR NOT isfinite(offset_age) THEN 'blank age_offset'
            WHEN offset_age < 0 THEN 'negative age after age_offset'
        END AS offset_age_fault,
        CASE
            WHEN weight_kg IS NULL THEN 'blank weight'
            WHEN weight_kg <= 0 THEN 'zero or negative weight'
        END AS weight_fault
    FROM checked_fish
)

SELECT
    by_columns,
    year,
    vessel,
    dealer,
    length_mm,
    count,
    limit_mm,
    CASE WHEN weight_fault IS NULL THEN weight_kg END AS measured_kg,
    CASE WHEN offset_age_fault IS NULL THEN offset_age END AS exact_age,
    offset_age_fault,
    weight_fault,
    CASE
        WHEN year IS NULL AND $drops_undated THEN 'blank year'
        WHEN length_fault IS NOT NULL THEN length_fault
        WHEN round(length_mm, 6) < limit_mm THEN 'shorter than the size limit'
        WHEN list_contains($relations, 'weight_at_length') AND weight_fault IS NULL THEN NULL
        WHEN $relations = ['weight_at_length'] THEN weight_fault
        WHEN offset_age_fault IS NOT NULL AND list_contains($relations, 'weight_at_length')
            THEN offset_age_fault || ' and ' || weight_fault
        WHEN offset_age_fault IS NOT NULL THEN offset_age_fault
        WHEN NOT list_contains($relations, 'length_at_age') AND $weights = 'measured' THEN weight_fault
    END AS reason
FROM faults
