-- One row per mean age: the fish that have it, and the mean variance among their readings.
SELECT
    by_columns,
    mean_age,
    sum(used_readings.fish) AS fish,
    sum(used_readings.fish * used_readings.variance) / sum(used_readings.fish) AS variance
FROM used_readings
GROUP BY by_columns, mean_age
