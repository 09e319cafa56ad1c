-- One row per reason: the fish that were left out.
SELECT
    'readings' AS input,
    reason,
    sum(fish) AS n
FROM screened_readings
WHERE reason IS NOT NULL
GROUP BY reason
