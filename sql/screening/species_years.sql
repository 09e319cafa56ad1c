-- One row per species of those asked about, with the years in which it is recorded.
SELECT
    species,
    list(DISTINCT year) AS years
FROM dated
WHERE list_contains($names, species) AND year IS NOT NULL
GROUP BY species
