-- One row per year: the aged fish, their trips or tows, and the length bins that they fill.
SELECT
    by_columns,
    year,
    sum(count) AS fish,
    nullif(count(DISTINCT sample_id), 0) AS trips,
    count(DISTINCT length_mm) AS bins
FROM aged_fish
GROUP BY by_columns, year
