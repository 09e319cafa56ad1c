-- One row per age from 0: the SD of one reading, as observed and as smoothed. A fish whose mean age lies between two
-- ages is shared between them, since rounding would put every disagreement of one year at the older age.
WITH all_ages AS (
    SELECT CAST(unnest(range(CAST(coalesce($last_age, max(list_max(ages))) AS INTEGER) + 1)) AS INTEGER) AS age
    FROM used_readings
),

observed AS (
    SELECT
        by_columns,
        age,
        sum(fish * (1 - abs(mean_age - age))) AS shared_fish,
        sum(fish * (1 - abs(mean_age - age)) * variance) AS squares
    FROM variances
    INNER JOIN all_ages ON abs(mean_age - age) < 1
    GROUP BY by_columns, age
)

SELECT
    by_columns,
    age,
    coalesce(shared_fish, 0) AS fish,
    sqrt(squares / shared_fish) AS observed_sd,
    factor * pow(age + 0.5, power) AS sd
FROM spread
CROSS JOIN all_ages
LEFT JOIN observed USING (by_columns, age)
