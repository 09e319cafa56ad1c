-- One row per year: minimum swept-area biomass. Per tow, the swept area is the setting or the mean of the year's tows.
-- Stored as a table: it is small, and takes a pass over every tow.
WITH tows AS (
    SELECT
        by_columns,
        year,
        stratum,
        catch,
        CASE WHEN swept_km2 > 0 THEN swept_km2 END AS own_km2,
        avg(swept_km2) FILTER (swept_km2 > 0) OVER (PARTITION BY by_columns, year) AS mean_km2
    FROM zero_filled_tows
),

recorded AS (
    SELECT
        by_columns,
        year,
        any_value(mean_km2) AS mean_swept_km2,
        count(*) - count(own_km2) AS tows_without_swept_area,
        sum(area_share / stratum_means.tows * catch / coalesce(own_km2, mean_km2)) AS density
    FROM tows
    INNER JOIN stratum_means USING (by_columns, year, stratum)
    GROUP BY by_columns, year
)

SELECT
    by_columns,
    year,
    CASE $per WHEN 'km2' THEN 1 ELSE coalesce($swept_km2, mean_swept_km2) END AS tow_km2,
    tows_without_swept_area,
    CASE WHEN $per = 'tow' THEN density / nullif(value / tow_km2, 0) - 1 END AS density_effect,
    CASE WHEN $day_adjusted THEN avg(ratio) OVER (PARTITION BY by_columns) ELSE 1 END AS day_adjustment,
    CASE WHEN $measure = 'weight_kg' THEN value / tow_km2 * sampled_km2 * day_adjustment / 1000 END AS biomass_mt
FROM stratified_means
INNER JOIN recorded USING (by_columns, year)
INNER JOIN day_night USING (by_columns, year)
