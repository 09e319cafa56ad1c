-- One row per year and wave of the domain: what is amiss in the records of the sampling units that reach into it.
WITH units AS (
    SELECT
        year,
        wave,
        stratum_id,
        psu_key,
        sum(undesigned) AS undesigned
    FROM psu_totals
    GROUP BY year, wave, stratum_id, psu_key
),

sampled AS (
    SELECT
        year,
        wave,
        stratum_id,
        psu_key,
        count(*) OVER (PARTITION BY year, wave, psu_key) > 1 AS is_split
    FROM sampled_psus
    GROUP BY year, wave, stratum_id, psu_key
)

SELECT
    units.year,
    units.wave,
    sum(undesigned) AS undesigned,
    count(DISTINCT units.psu_key) FILTER (is_split) AS split_psus
FROM units
INNER JOIN sampled
    ON
        units.year = sampled.year
        AND units.wave IS NOT DISTINCT FROM sampled.wave
        AND units.stratum_id IS NOT DISTINCT FROM sampled.stratum_id
        AND units.psu_key = sampled.psu_key
GROUP BY units.year, units.wave
