-- One row per year: the rows that were meant for the analysis, those that it kept, and why it left most others out.
WITH reasons AS (
    SELECT
        by_columns,
        year,
        reason,
        count(*) AS n_rows
    FROM judged
    WHERE year IS NOT NULL AND NOT list_contains($expected, coalesce(reason, ''))
    GROUP BY by_columns, year, reason
)

SELECT
    by_columns,
    year,
    sum(n_rows) AS offered_rows,
    coalesce(sum(n_rows) FILTER (reason IS NULL), 0) AS kept_rows,
    first(reason ORDER BY n_rows DESC, reason ASC) FILTER (reason IS NOT NULL) AS main_reason
FROM reasons
GROUP BY by_columns, year
