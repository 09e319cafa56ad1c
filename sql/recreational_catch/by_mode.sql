-- One row per year and fishing mode with an interview in the domain: the estimates.
SELECT
    by_columns,
    year,
    fleet,
    estimate_columns
FROM estimates
WHERE scope = 'mode'
