-- One row per year and cell that has a ratio of its own, numbered so that the cells that use it can name it.
-- Stored as a table: it is small, and each way of finding a ratio reads it.
SELECT
    by_columns,
    year,
    cell_columns,
    ratio,
    variance,
    row_number() OVER (ORDER BY by_columns, year, cell_columns) AS ratio_number
FROM ratios
WHERE ratio IS NOT NULL
