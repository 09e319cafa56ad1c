-- One row per pair of ages that the first two readers gave: the fish that have it.
SELECT
    by_columns,
    age,
    other_age,
    CAST(sum(fish) AS BIGINT) AS fish
FROM used_readings
GROUP BY by_columns, age, other_age
