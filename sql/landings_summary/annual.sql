-- One row per year with a record: the sum of the known weights, which is a lower bound if any is unknown.
-- Stored as a table: it is small, and landings may come a trip to a row.
SELECT
    by_columns,
    year,
    fsum(weight_mt) AS value,
    count(*) - count(weight_mt) AS blank_records,
    count(*) AS records,
    blank_records > 0 AS lower_bound
FROM screened_landings
WHERE reason IS NULL
GROUP BY by_columns, year
