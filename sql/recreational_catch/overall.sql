-- One row per year: the estimates for all by groups together, with a variance that allows for the units they share.
SELECT
    year,
    estimate_columns
FROM estimates
WHERE scope = 'overall'
