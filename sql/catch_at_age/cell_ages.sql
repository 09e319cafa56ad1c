-- One row per cell and age: the percent at age by both methods, NULL where a method has no fish or lacks a curve.
-- Stored as a table: it is small, and several results read it.
SELECT
    by_columns,
    year,
    all_regions,
    age,
    categorical_pct,
    se_pct,
    se_propagated_pct,
    se_total_pct,
    CASE WHEN beyond_curve IS NOT NULL THEN 100 * coalesce(inverse_fish, 0) / fish END AS von_bertalanffy_pct
FROM cell_samples
CROSS JOIN age_classes
LEFT JOIN key_estimates USING (cell_id, age)
LEFT JOIN inverse_estimates USING (cell_id, age)
