-- One row per input and reason: the rows that the method could not use.
SELECT
    'landings' AS input,
    reason,
    count(*) AS n
FROM screened_landings
WHERE reason IS NOT NULL
GROUP BY reason
