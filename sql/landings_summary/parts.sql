-- One row per year and level of each breakdown that has a record: its known landings, and their share of the year's.
WITH summed AS (
    SELECT
        by_columns,
        year,
        factor,
        level,
        fsum(weight_mt) AS value,
        CAST(sum(blank_records) AS BIGINT) AS blank_records
    FROM cell_levels
    GROUP BY by_columns, year, factor, level
)

SELECT
    by_columns,
    year,
    factor,
    level,
    value,
    blank_records,
    100 * value / nullif(sum(value) OVER (PARTITION BY by_columns, year, factor), 0) AS share_pct,
    blank_records > 0 AS lower_bound
FROM summed
