-- One row per year, length bin that has aged fish, and age from 0: the proportion of the bin's fish of that age.
WITH all_ages AS (
    SELECT CAST(unnest(range(coalesce($plus_group, max(age)) + 1)) AS INTEGER) AS age
    FROM counts
),

bins AS (
    SELECT
        by_columns,
        year,
        length_mm,
        sum(fish) AS bin_fish
    FROM counts
    GROUP BY by_columns, year, length_mm
)

SELECT
    by_columns,
    year,
    length_mm,
    age,
    coalesce(fish, 0) / bin_fish AS proportion
FROM bins
CROSS JOIN all_ages
LEFT JOIN counts USING (by_columns, year, length_mm, age)
