-- One row per combination of the parts that are compared: the moments of each measure's logarithm.
SELECT  -- noqa: disable=all
    part_columns,
    count(COLUMNS('^_log_')) AS "n\0",
    sum(COLUMNS('^_(log|witness|value)_')) AS "sum\0",
    sum(COLUMNS('^_log_') * COLUMNS('^_log_')) AS "squares\0",
    max(COLUMNS('^_log_')) AS "top\0"
FROM logs
GROUP BY part_columns
