-- One row per domain and year: the totals with their variances and percent standard errors.
-- Stored as a table: it is small, and three results are parts of it.
WITH totals AS (
    SELECT
        domain_id,
        year,
        CASE WHEN count(landings_n) = count(*) THEN fsum(landings_n) END AS landings_n,
        CASE WHEN count(landings_var) = count(*) THEN fsum(landings_var) END AS landings_var,
        CASE WHEN count(discards_n) = count(*) THEN fsum(discards_n) END AS discards_n,
        CASE WHEN count(discards_var) = count(*) THEN fsum(discards_var) END AS discards_var,
        CASE WHEN count(landings_kg) = count(*) THEN fsum(landings_kg) END AS landings_kg,
        CASE WHEN count(landings_kg_var) = count(*) THEN fsum(landings_kg_var) END AS landings_kg_var,
        fsum(angler_trips) AS angler_trips,
        fsum(angler_trips_var) AS angler_trips_var,
        CAST(sum(interviews) AS BIGINT) AS interviews,
        CAST(sum(positive_interviews) AS BIGINT) AS positive_interviews,
        count(*) FILTER (psus = 1) AS single_psu_strata,
        fsum(if(psus = 1, landings_n + coalesce(discards_n, 0), 0)) AS single_psu_n,
        fsum(unweighed_n) AS unweighed_n
    FROM stratum_totals
    GROUP BY domain_id, year
),

named AS (
    SELECT DISTINCT
        scope,
        by_columns,
        fleet,
        domain_id
    FROM domains
),

unsampled AS (
    SELECT
        domain_id,
        year,
        bool_or(is_whole_wave) AS lacks_waves,
        coalesce(sum(usual_pct) FILTER (NOT is_whole_wave), 0) AS unsampled_pct
    FROM gaps
    GROUP BY domain_id, year
)

SELECT
    scope,
    by_columns,
    year,
    fleet,
    landings_n,
    landings_var,
    discards_n,
    discards_var,
    landings_kg,
    landings_kg_var,
    angler_trips,
    angler_trips_var,
    interviews,
    positive_interviews,
    100 * sqrt(landings_var) / nullif(landings_n, 0) AS landings_pse,
    100 * sqrt(discards_var) / nullif(discards_n, 0) AS discards_pse,
    100 * sqrt(landings_kg_var) / nullif(landings_kg, 0) AS landings_kg_pse,
    100 * sqrt(angler_trips_var) / angler_trips AS angler_trips_pse,
    single_psu_strata,
    100 * single_psu_n / nullif(landings_n + coalesce(discards_n, 0), 0) AS single_psu_pct,
    100 * unweighed_n / nullif(landings_n, 0) AS unweighed_pct,
    coalesce(unsampled_pct, 0) AS unsampled_pct,
    coalesce(lacks_waves OR unsampled_pct >= $slight_pct, FALSE) AS is_partial
FROM totals
INNER JOIN named USING (domain_id)
LEFT JOIN unsampled USING (domain_id, year)
