-- One row per year and level that has no record in it, though it has in most years, with its mean share in those.
WITH usual AS (
    SELECT
        by_columns,
        factor,
        level,
        avg(share_pct) AS usual_pct,
        list(year) AS recorded
    FROM parts
    WHERE factor NOT IN ('vessel', 'dealer', 'month') AND level != 'Unknown'
    GROUP BY by_columns, factor, level
),

years AS (
    SELECT
        by_columns,
        year,
        count(*) OVER (PARTITION BY by_columns) AS all_years
    FROM annual
)

SELECT
    by_columns,
    factor,
    level,
    year,
    usual_pct
FROM usual
INNER JOIN years USING (by_columns)
WHERE NOT list_contains(recorded, year) AND 2 * len(recorded) > all_years
