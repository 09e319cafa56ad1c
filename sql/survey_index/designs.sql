-- One row per year: the size of its design.
SELECT
    year,
    count(*) AS design_strata,
    sum(area_km2 ORDER BY stratum) AS design_km2
FROM design_strata
GROUP BY year
