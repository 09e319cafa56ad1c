-- One row per year, region and length bin that has fish: their number, and their trip-weighted share of the region's.
-- Stored as a table: it is small, and takes a pass over every fish.
WITH binned AS (
    SELECT
        by_columns,
        year,
        region,
        bin,
        sum(count) AS fish,
        fsum(weighted_count * fish_weight) AS weighted_fish
    FROM measured_fish
    INNER JOIN trip_weights USING (by_columns, year, region, trip_key)
    GROUP BY by_columns, year, region, bin
)

SELECT
    by_columns,
    year,
    region,
    bin,
    fish,
    weighted_fish,
    weighted_fish / sum(weighted_fish) OVER (PARTITION BY by_columns, year, region) AS proportion
FROM binned
