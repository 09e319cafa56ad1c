-- One row per year: how heavy the fish of every species in the catch are, each against its own usual weight, in logs.
WITH yearly AS (
    SELECT
        year,
        species,
        count(*) AS n,
        avg(ln($weight / $number)) AS log_weight
    FROM dated
    WHERE $weight > 0 AND $number > 0 AND year IS NOT NULL
    GROUP BY year, species
),

centred AS (
    SELECT
        year,
        n,
        log_weight - median(log_weight) OVER (PARTITION BY species) AS departure
    FROM yearly
    WHERE n >= $fewest_records
    QUALIFY count(*) OVER (PARTITION BY species) >= $fewest_years
)

SELECT
    year,
    median(departure) AS mean
FROM centred
GROUP BY year
HAVING count(*) >= $fewest_species
