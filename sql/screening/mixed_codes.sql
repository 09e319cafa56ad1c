-- One row per group whose records that meet a condition hold more than one value of a code, with their years.
SELECT
    by_columns,
    list(DISTINCT year) AS years
FROM records
WHERE $condition AND $code IS NOT NULL AND year IS NOT NULL
GROUP BY by_columns
HAVING count(DISTINCT $code) > 1
