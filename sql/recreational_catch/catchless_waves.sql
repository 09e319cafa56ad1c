-- One row per year and wave of whose interviews the catch lists none, for any species: its catch is unknown.
SELECT
    year,
    wave
FROM sampled_psus
GROUP BY year, wave
HAVING sum(expected) > 0 AND sum(listed) = 0
