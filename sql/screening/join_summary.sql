-- One row: what the catch holds, and how much of it meets no record.
WITH strays AS (
    SELECT
        count(*) AS stray_ids,
        coalesce(sum(catch_rows), 0) AS stray_rows,
        min(record_id) AS stray_id
    FROM orphans
),

held AS (
    SELECT count(DISTINCT species) > 1 AS many_species
    FROM catch
    WHERE $id_column IS NOT NULL
)

SELECT
    (SELECT count(*) FROM caught) AS ids,
    many_species,
    stray_ids,
    stray_rows,
    stray_id,
    (SELECT min(met.record_id) FILTER (NOT met.has_catch) FROM met) AS unmet_id
FROM held
CROSS JOIN strays
