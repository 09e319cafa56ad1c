-- One row per year: the survey index with its precision and coverage. A year whose catch is unknown has none.
-- Stored as a table: it is small, rests on many steps, and other analyses read it.
WITH without_estimate AS (
    SELECT
        by_columns,
        year
    FROM unknown_years
    UNION
    SELECT
        by_columns,
        year
    FROM screened_tows
    WHERE reason = 'in a year whose every catch of the species is of unknown size'
)

SELECT
    by_columns,
    year,
    value,
    variance,
    -- With one tow in every stratum, nothing is known about precision.
    CASE WHEN single_tow_strata < strata THEN sqrt(variance) / nullif(value, 0) END AS cv,
    CASE WHEN single_tow_strata < strata THEN lci END AS lci,
    CASE WHEN single_tow_strata < strata THEN uci END AS uci,
    coalesce(tows, 0) AS tows,
    coalesce(single_tow_strata, 0) AS single_tow_strata,
    sampled_km2 / design_km2 AS area_covered,
    biomass_mt,
    coalesce(positive_tows, 0) AS positive_tows,
    coalesce(strata, 0) AS strata
FROM stratified_means
FULL JOIN without_estimate USING (by_columns, year)
LEFT JOIN swept_area USING (by_columns, year)
LEFT JOIN bootstrap_limits USING (by_columns, year)
LEFT JOIN designs USING (year)
