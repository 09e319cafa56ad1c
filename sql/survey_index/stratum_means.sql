-- One row per year and sampled stratum: its weight, and the moments that the stratified mean needs.
-- Stored as a table: it is small, and most results read it.
WITH moments AS (
    SELECT
        by_columns,
        year,
        stratum,
        count(*) AS tows,
        count(*) FILTER (catch > 0) AS positive_tows,
        avg(catch ORDER BY catch) AS mean_catch,  -- ordered, so that the last digit repeats too
        var_samp(catch ORDER BY catch) AS catch_variance,  -- NULL with a single tow
        count(*) FILTER (is_day) AS day_tows,
        avg(catch ORDER BY catch) FILTER (is_day) AS day_mean_catch
    FROM zero_filled_tows
    GROUP BY by_columns, year, stratum
)

SELECT
    by_columns,
    year,
    stratum,
    area_km2,
    area_km2 / sum(area_km2) OVER (PARTITION BY by_columns, year) AS area_share,
    tows,
    positive_tows,
    mean_catch,
    catch_variance,
    day_tows,
    day_mean_catch
FROM moments
INNER JOIN design_strata USING (year, stratum)
