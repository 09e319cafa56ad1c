-- One row per cell and column of the breakdown: the cell's level of that column, and its landings.
-- A cell is a year with a value of each by and breakdown column.
-- Stored as a table: it is small, and landings may come a trip to a row.
WITH cells AS (
    SELECT
        cell_columns,
        fsum(weight_mt) AS weight_mt,
        count(*) - count(weight_mt) AS blank_records
    FROM screened_landings
    WHERE reason IS NULL
    GROUP BY cell_columns
)

SELECT
    cell_columns,
    unnest(CAST($breakdown AS VARCHAR[])) AS factor,
    unnest(CAST($levels AS VARCHAR[])) AS level,
    weight_mt,
    blank_records
FROM cells
