-- One row per input and reason: the rows that the method could not use.
SELECT
    'intercepts' AS input,
    reason,
    count(*) AS n
FROM screened_intercepts
WHERE reason IS NOT NULL
GROUP BY reason
UNION ALL
SELECT
    'catch' AS input,
    'catch of the species without its interview' AS reason,
    count(*) AS n
FROM orphans
