-- One row per domain and stratum that reaches into it: the totals, and their variances among the stratum's n sampling
-- units. Those outside the domain are zeros: with k inside, the sum of squares about the mean of all n is that among
-- the k, plus the squared total times 1/k - 1/n. A stratum with one unit adds no variance.
WITH members AS (
    SELECT
        domain_id,
        cell_id
    FROM domains
),

units AS (
    SELECT
        domain_id,
        year,
        wave,
        stratum_id,
        CASE WHEN count(landings_n) = count(*) THEN fsum(landings_n) END AS landed,
        CASE WHEN count(discards_n) = count(*) THEN fsum(discards_n) END AS released,
        CASE WHEN count(landings_kg) = count(*) THEN fsum(landings_kg) END AS landed_kg,
        fsum(angler_trips) AS effort,
        fsum(unweighed_n) AS unweighed,
        sum(interviews) AS sampled,
        sum(positive_interviews) AS positive
    FROM psu_totals
    INNER JOIN members USING (cell_id)
    GROUP BY domain_id, year, wave, stratum_id, psu_key
)

SELECT
    domain_id,
    units.year,
    psus,
    if(psus > 1, psus / (psus - 1), 0) AS inflation,
    1 / count(*) - 1 / psus AS dilution,
    CASE WHEN count(landed) = count(*) THEN fsum(landed) END AS landings_n,
    inflation * (count(*) * var_pop(landed) + dilution * landings_n ** 2) AS landings_var,
    CASE WHEN count(released) = count(*) THEN fsum(released) END AS discards_n,
    inflation * (count(*) * var_pop(released) + dilution * discards_n ** 2) AS discards_var,
    CASE WHEN count(landed_kg) = count(*) THEN fsum(landed_kg) END AS landings_kg,
    inflation * (count(*) * var_pop(landed_kg) + dilution * landings_kg ** 2) AS landings_kg_var,
    fsum(effort) AS angler_trips,
    inflation * (count(*) * var_pop(effort) + dilution * angler_trips ** 2) AS angler_trips_var,
    fsum(unweighed) AS unweighed_n,
    sum(sampled) AS interviews,
    sum(positive) AS positive_interviews
FROM units
INNER JOIN strata
    ON
        units.year = strata.year
        AND units.wave IS NOT DISTINCT FROM strata.wave
        AND units.stratum_id IS NOT DISTINCT FROM strata.stratum_id
GROUP BY domain_id, units.year, units.wave, units.stratum_id, psus
