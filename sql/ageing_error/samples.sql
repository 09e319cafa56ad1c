-- One row: the range of the first reader's ages, and how the second reader's compare with them.
SELECT
    by_columns,
    min(age) AS youngest,
    max(age) AS oldest,
    100 * sum(if(years_apart <= 1, fish, 0)) / sum(fish) AS within_one_pct,
    CAST(sum(if(other_age > age, fish, 0)) AS BIGINT) AS older_fish,
    CAST(sum(if(other_age < age, fish, 0)) AS BIGINT) AS younger_fish,
    sum(fish * (other_age - age)) / sum(fish) AS mean_difference
FROM used_readings
GROUP BY by_columns
