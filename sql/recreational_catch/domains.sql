-- One row per cell and domain that it is part of: its own mode, its by group, and all groups together.
-- Domains that share sampling units do not err independently, so each gets a variance of its own.
-- Stored as a table: it is small, and every estimate reads it.
WITH cells AS (
    SELECT DISTINCT
        by_columns,
        fleet,
        cell_id
    FROM psu_totals
),

stacked AS (
    SELECT
        'mode' AS scope,
        by_columns,
        fleet,
        cell_id
    FROM cells
    UNION ALL BY NAME
    SELECT
        'group' AS scope,
        by_columns,
        cell_id
    FROM cells
    UNION ALL BY NAME
    SELECT
        'overall' AS scope,
        cell_id
    FROM cells
)

SELECT
    scope,
    by_columns,
    fleet,
    dense_rank() OVER (ORDER BY scope, by_columns, fleet) AS domain_id,
    cell_id
FROM stacked
