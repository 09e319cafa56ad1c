-- One row for the whole series: sample sizes, and averages over its years.
WITH fleet AS (
    SELECT
        by_columns,
        count(DISTINCT vessel) AS vessel_count
    FROM zero_filled_tows
    GROUP BY by_columns
),

young AS (
    SELECT
        by_columns,
        100 * sum(CASE $measure WHEN 'number' THEN value ELSE weight_kg END) FILTER (age_group = '0')
        / nullif(sum(CASE $measure WHEN 'number' THEN value ELSE weight_kg END), 0) AS young_pct
    FROM age_groups
    GROUP BY by_columns
)

SELECT
    by_columns,
    min(year) AS first_year,
    max(year) AS last_year,
    count(*) AS years,
    CAST(sum(tows) AS BIGINT) AS tows,
    100 * sum(positive_tows) / sum(tows) AS positive_pct,
    arg_max(design_strata, year) AS design_strata,
    arg_max(design_km2, year) AS design_km2,
    avg(value) AS mean_value,
    median(cv) AS median_cv,
    CASE
        WHEN count(DISTINCT value) FILTER (cv > 0) > 2
            THEN regr_slope(ln(nullif(variance, 0)), ln(nullif(value, 0))) FILTER (cv > 0)
    END AS variance_power,
    avg(stratification_pct) AS mean_stratification_pct,
    avg(allocation_pct) AS mean_allocation_pct,
    count(*) FILTER (stratification_pct + allocation_pct > 0) AS years_design_gained,
    avg(ratio) AS mean_day_ratio,
    count(ratio) AS years_with_day_ratio,
    count(*) FILTER (ratio > 1) AS years_day_higher,
    count(DISTINCT design_km2) > 1 AS design_changed,
    any_value(vessel_count) AS vessels,
    any_value(young_pct) AS age_0_pct
FROM annual
INNER JOIN efficiency USING (by_columns, year)
INNER JOIN day_night USING (by_columns, year)
INNER JOIN designs USING (year)
INNER JOIN fleet USING (by_columns)
LEFT JOIN young USING (by_columns)
GROUP BY by_columns
