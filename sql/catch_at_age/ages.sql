-- One row per year and age: the percent at age by the key and by the inverted growth curve.
SELECT
    by_columns,
    year,
    age,
    categorical_pct,
    se_pct,
    se_propagated_pct,
    von_bertalanffy_pct,
    se_total_pct
FROM cell_ages
WHERE NOT all_regions
