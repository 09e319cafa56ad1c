-- One row per stratum in a year and wave: all of its sampling units, whether or not they reach into the domain.
SELECT
    year,
    wave,
    stratum_id,
    count(DISTINCT psu_key) AS psus
FROM sampled_psus
GROUP BY year, wave, stratum_id
