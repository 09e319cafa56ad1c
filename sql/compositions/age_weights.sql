-- One row per year, length bin and age that has aged fish: their number, and Chih's (2009) weight for each of them.
-- Stored as a table: it is small, and takes a pass over every fish.
WITH binned AS (
    SELECT
        by_columns,
        year,
        length_mm,
        age,
        sum(count) AS aged,
        fsum(weighted_count) AS weighted_aged
    FROM aged_fish
    INNER JOIN bins USING (bin)
    GROUP BY by_columns, year, length_mm, age
)

SELECT
    by_columns,
    year,
    length_mm,
    age,
    aged,
    weighted_aged,
    sum(weighted_aged) OVER (PARTITION BY by_columns, year, length_mm)
    / sum(weighted_aged) OVER (PARTITION BY by_columns, year) AS aged_share,
    weighted / aged_share AS age_weight  -- NULL in a year without a weighted length composition
FROM binned
LEFT JOIN lengths USING (by_columns, year, length_mm)
