-- One row per year and age, for the measured fish of all regions together. Empty unless by has region.
SELECT
    wide_columns,
    year,
    age,
    categorical_pct,
    se_pct,
    se_propagated_pct,
    von_bertalanffy_pct,
    se_total_pct
FROM cell_ages
WHERE all_regions
