-- One row per year and region with lengths or landings: its weight in the year's composition, and how much was sampled.
-- Stored as a table: it is small, and most results read it.
WITH landed AS (
    SELECT
        by_columns,
        year,
        region,
        sum(weight_kg ORDER BY weight_kg) AS landings_kg
    FROM group_landings
    GROUP BY by_columns, year, region
),

expanded AS (
    SELECT
        by_columns,
        year,
        region,
        sum(weighted_fish ORDER BY bin) AS expanded_fish
    FROM binned_lengths
    GROUP BY by_columns, year, region
),

cells AS (
    SELECT
        by_columns,
        year,
        region,
        landings_kg,
        coalesce(fish, 0) AS measured,
        coalesce(mean_weight_kg, mean_weighed_kg) AS fish_kg,
        CASE
            WHEN $by_sampling_weights THEN expanded_fish
            -- In fish if there is a length-weight relation, otherwise in weight.
            WHEN fish > 0 THEN nullif(landings_kg, 0) / coalesce(mean_weight_kg, 1)
        END AS represented
    FROM mean_weights
    INNER JOIN expanded USING (by_columns, year, region)
    FULL JOIN landed USING (by_columns, year, region)
)

SELECT
    by_columns,
    year,
    region,
    measured AS fish,
    landings_kg,
    fish_kg AS mean_weight_kg,
    coalesce(represented, 0) / sum(represented) OVER (PARTITION BY by_columns, year) AS region_weight,
    100 * CASE WHEN measured = 0 THEN 0 ELSE measured * fish_kg END / nullif(landings_kg, 0) AS sampled_pct
FROM cells
