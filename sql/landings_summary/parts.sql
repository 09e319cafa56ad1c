-- One row per year and level of each breakdown that has a record: its known landings, and their share of the year's.
-- Stored as a table: it is small, and landings may come a trip to a row.
WITH levelled AS (
    SELECT
        by_columns,
        year,
        unnest(CAST($breakdown AS VARCHAR[])) AS factor,
        unnest(CAST($levels AS VARCHAR[])) AS level,
        weight_mt
    FROM screened_landings
    WHERE reason IS NULL
)

SELECT
    by_columns,
    year,
    factor,
    level,
    fsum(weight_mt) AS value,
    count(*) - count(weight_mt) AS blank_records,
    100 * value / nullif(sum(value) OVER (PARTITION BY by_columns, year, factor), 0) AS share_pct,
    blank_records > 0 AS lower_bound
FROM levelled
GROUP BY by_columns, year, factor, level
