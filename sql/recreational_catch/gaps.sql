-- One row per domain, year, and wave in a region that the domain has in other years, but in which the survey has no
-- interview that year, inside the domain or not.
-- Stored as a table: it is small, and the estimates and findings both read it.
WITH yearly AS (
    SELECT
        domain_id,
        year,
        psu_totals.wave,
        psu_totals.region,
        sum(landings_n + coalesce(discards_n, 0)) AS fish
    FROM psu_totals
    INNER JOIN domains USING (cell_id)
    GROUP BY domain_id, year, psu_totals.wave, psu_totals.region
),

usual AS (
    SELECT
        domain_id,
        wave,
        region,
        100 * avg(fish) / nullif(sum(avg(fish)) OVER (PARTITION BY domain_id), 0) AS usual_pct
    FROM yearly
    GROUP BY domain_id, wave, region
),

years AS (
    SELECT DISTINCT
        domain_id,
        year
    FROM yearly
),

surveyed AS (
    SELECT
        year,
        list(DISTINCT row(wave, region)) AS places,
        list(DISTINCT wave) AS waves
    FROM sampled_psus
    GROUP BY year
)

SELECT
    domain_id,
    year,
    wave,
    region,
    wave IS NOT NULL AND NOT list_contains(waves, wave) AS is_whole_wave,
    coalesce(usual_pct, 0) AS usual_pct
FROM years
INNER JOIN usual USING (domain_id)
INNER JOIN surveyed USING (year)
WHERE NOT list_contains(places, row(wave, region)) AND (is_whole_wave OR region IS NOT NULL)
