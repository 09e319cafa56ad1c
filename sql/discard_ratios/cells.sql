-- One row per year and cell with landings: the ratio applied, where it came from, and the discards.
-- Ratio, source and discards are NULL where nobody observed anything that could stand for the cell.
-- Stored as a table: it is small, rests on many steps, and several read it.
WITH applied AS (
    SELECT
        weights.by_columns,
        weights.year,
        weights.cell_columns,
        weights.source,
        sum(weights.weight * known_ratios.ratio) AS ratio
    FROM ratio_weights AS weights
    INNER JOIN known_ratios USING (ratio_number)
    GROUP BY weights.by_columns, weights.year, weights.cell_columns, weights.source
)

SELECT
    by_columns,
    year,
    cell_columns,
    ratio,
    source,
    landings_mt,
    ratio * landings_mt AS discards_mt
FROM cell_landings
LEFT JOIN applied USING (by_columns, year, cell_columns)
