-- One row per year, with the labels that a column takes in it.
SELECT
    year,
    list(DISTINCT $label) AS labels
FROM records
WHERE year IS NOT NULL AND $label IS NOT NULL
GROUP BY year
