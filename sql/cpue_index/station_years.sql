-- One row per year of a survey: how many stations were used, and the ground that they covered.
SELECT
    by_columns,
    year,
    count(*) AS stations,
    count(*) FILTER (cpue > 0) AS positive_stations,
    nullif(count(DISTINCT stratum), 0) AS strata,
    min(depth_m) AS least_depth_m,
    max(depth_m) AS most_depth_m,
    favg(bottom_temp_c) AS mean_bottom_temp_c,
    min(latitude) AS least_latitude,
    max(latitude) AS most_latitude,
    favg(cpue) AS nominal_cpue
FROM stations
GROUP BY by_columns, year
