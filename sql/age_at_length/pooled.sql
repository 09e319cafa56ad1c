-- One row per length bin and age that has fish, for all years together: the proportion of the bin's fish of that age.
SELECT
    by_columns,
    length_mm,
    age,
    sum(counts.fish) AS fish,
    sum(counts.fish) / sum(sum(counts.fish)) OVER (PARTITION BY by_columns, length_mm) AS proportion
FROM counts
GROUP BY by_columns, length_mm, age
