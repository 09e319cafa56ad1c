-- One row per estimator of the yearly rate of natural mortality, and one for a rate that was given.
WITH rates AS (
    SELECT
        unnest(['hamel_cope', 'then', 'given']) AS estimator,
        unnest([5.4 / $max_age, 4.899 * pow($max_age, -0.916), $given_m]) AS m,
        unnest([0.31, NULL, NULL]) AS log_sd
)

SELECT
    estimator,
    m,
    m * exp(-1.959964 * log_sd) AS lower,
    m * exp(1.959964 * log_sd) AS upper,
    estimator = $estimator AS chosen
FROM rates
WHERE m IS NOT NULL
