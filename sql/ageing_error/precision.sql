-- One row: how closely the readers agree, averaged over fish. A fish that all read as 0 has no error.
WITH errors AS (
    SELECT
        by_columns,
        fish,
        years_apart,
        if(mean_age = 0, 0, list_avg(list_transform(ages, LAMBDA reading: abs(reading - mean_age))) / mean_age)
            AS relative_error,
        if(mean_age = 0, 0, sqrt(variance) / mean_age) AS relative_sd
    FROM used_readings
)

SELECT
    by_columns,
    CAST(sum(errors.fish) AS BIGINT) AS fish,
    100 * sum(if(years_apart = 0, errors.fish, 0)) / sum(errors.fish) AS agreement_pct,
    100 * sum(errors.fish * relative_error) / sum(errors.fish) AS ape,
    100 * sum(errors.fish * relative_sd) / sum(errors.fish) AS acv
FROM errors
GROUP BY by_columns
