-- One row per set of readings that is used: its fish, and the mean and variance of its ages.
SELECT
    by_columns,
    ages,
    fish,
    CAST(ages[1] AS INTEGER) AS age,
    CAST(ages[2] AS INTEGER) AS other_age,
    list_avg(ages) AS mean_age,
    list_var_samp(ages) AS variance,
    list_max(ages) - list_min(ages) AS years_apart
FROM screened_readings
WHERE reason IS NULL
