-- One row per reason: the rows that could not be used.
SELECT
    'fish' AS input,
    coalesce(length_fault, age_fault) AS reason,
    count(*) AS n
FROM checked_fish
WHERE coalesce(length_fault, age_fault) IS NOT NULL
GROUP BY coalesce(length_fault, age_fault)
