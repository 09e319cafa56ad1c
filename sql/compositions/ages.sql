-- One row per year with aged fish and age from 0 to the plus group: the share of fish as sampled, and reweighted.
WITH all_ages AS (
    SELECT CAST(unnest(range(coalesce($plus_group, max(age)) + 1)) AS INTEGER) AS age FROM age_weights
),

at_age AS (
    SELECT
        by_columns,
        year,
        age,
        sum(aged) AS age_fish,
        sum(weighted_aged * age_weight ORDER BY length_mm) AS age_total
    FROM age_weights
    GROUP BY by_columns, year, age
),

years AS (
    SELECT
        by_columns,
        year,
        sum(age_fish) AS year_fish,
        nullif(sum(age_total ORDER BY age), 0) AS year_total
    FROM at_age
    GROUP BY by_columns, year
)

SELECT
    by_columns,
    year,
    age,
    coalesce(age_fish, 0) / year_fish AS nominal,
    coalesce(age_total, 0) / year_total AS weighted
FROM years
CROSS JOIN all_ages
LEFT JOIN at_age USING (by_columns, year, age)
