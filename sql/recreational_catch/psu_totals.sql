-- One row per sampling unit, region and cell: its weighted totals. A cell is a mode within a by group.
-- One unknown catch makes a total unknown, not smaller.
-- Stored as a table: it takes a pass over every interview.
SELECT
    by_columns,
    fleet,
    dense_rank() OVER (ORDER BY by_columns, fleet) AS cell_id,
    year,
    wave,
    region,
    stratum_id,
    psu_key,
    CASE WHEN count(landings_n) = count(*) THEN fsum(landings_n) END AS landings_n,
    CASE WHEN count(discards_n) = count(*) THEN fsum(discards_n) END AS discards_n,
    CASE WHEN count(landings_kg) = count(*) THEN fsum(landings_kg) END AS landings_kg,
    fsum(trip_weight) AS angler_trips,
    coalesce(fsum(unweighed_n), 0) AS unweighed_n,
    max(interviews.landings_n) AS most_landings_n,
    max(interviews.discards_n) AS most_discards_n,
    count(*) AS interviews,
    count(*) FILTER (landed > 0 OR released > 0) AS positive_interviews,
    count(*) FILTER (lacks_design) AS undesigned
FROM interviews
GROUP BY by_columns, fleet, year, wave, region, stratum_id, psu_key
