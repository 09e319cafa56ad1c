-- One row per later reader and age given by the first: the mean of that reader's ages for those fish, and its SE.
WITH readings AS (
    SELECT
        by_columns,
        age,
        fish,
        unnest(list_slice($readers, 2, len(ages))) AS reader,
        unnest(list_slice(ages, 2, len(ages))) AS given_age
    FROM used_readings
),

sums AS (
    SELECT
        by_columns,
        reader,
        age,
        sum(fish) AS total_fish,
        sum(fish * given_age) AS total,
        sum(fish * given_age * given_age) AS squares
    FROM readings
    GROUP BY by_columns, reader, age
)

SELECT
    by_columns,
    reader,
    age,
    CAST(total_fish AS BIGINT) AS fish,
    total / total_fish AS mean_age,
    sqrt(greatest(squares - total * total / total_fish, 0) / nullif(total_fish - 1, 0) / total_fish) AS se
FROM sums
