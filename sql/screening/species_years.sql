-- One row per wanted species and year in which it is recorded.
SELECT
    species,
    year,
    count(*) AS n
FROM dated
WHERE $wanted AND year IS NOT NULL
GROUP BY species, year
