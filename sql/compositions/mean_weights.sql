-- One row per year and region with lengths: the mean weight of a fish, from its length and as weighed.
-- Stored as a table: it is small, and takes a pass over every fish.
WITH at_length AS (
    SELECT
        by_columns,
        year,
        region,
        length_mm,
        sum(count) AS measured,
        fsum(weighted_count) AS represented,
        -- The weight on a row of several fish may be that of one or of all, so only single fish are used.
        count(*) FILTER (count = 1 AND weight_kg > 0) AS weighed,
        fsum(weight_kg) FILTER (count = 1 AND weight_kg > 0) AS weighed_kg
    FROM measured_fish
    GROUP BY by_columns, year, region, length_mm
)

SELECT
    by_columns,
    year,
    region,
    sum(measured) AS fish,
    sum(represented * length_mm ORDER BY length_mm) / sum(represented) AS mean_length_mm,
    sum(represented * $kg_at_1_mm * length_mm ** $exponent ORDER BY length_mm) / sum(represented) AS mean_weight_kg,
    sum(weighed_kg ORDER BY length_mm) / nullif(sum(weighed), 0) AS mean_weighed_kg
FROM at_length
GROUP BY by_columns, year, region
