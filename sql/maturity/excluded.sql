-- One row per reason: the rows that could not be used.
SELECT
    'fish' AS input,
    reason,
    count(*) AS n
FROM screened_fish
WHERE reason IS NOT NULL
GROUP BY reason
