-- One row: what the catch holds, and how much of it meets no record.
WITH strays AS (
    SELECT
        count(*) AS stray_ids,
        coalesce(sum(catch_rows), 0) AS stray_rows,
        min(record_id) AS stray_id
    FROM orphans
),

held AS (
    SELECT
        count(*) AS ids,
        coalesce(min(first_species) < max(last_species), FALSE) AS many_species
    FROM caught
)

SELECT
    ids,
    many_species,
    stray_ids,
    stray_rows,
    stray_id,
    (SELECT min(met.record_id) FILTER (NOT met.has_catch) FROM met) AS unmet_id
FROM held
CROSS JOIN strays
