-- One row per year and way of recording the catch apart (sex, size category): the tows whose fish do not follow it.
SELECT
    by_columns,
    year,
    pooled_over,
    count(DISTINCT tow_id) AS tows
FROM raising_cells
INNER JOIN zero_filled_tows USING (tow_id)
WHERE NOT is_caught AND pooled_over IS NOT NULL
GROUP BY by_columns, year, pooled_over
