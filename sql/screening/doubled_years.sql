-- One row per year with a region, fleet or month whose every row is there twice, where rows are seldom alike by chance.
-- Trifling amounts are often alike, and matter little.
WITH trifles AS (
    SELECT median($amount) / 100 AS most
    FROM records
    WHERE $amount > 0
),

copies AS (
    SELECT
        held_columns,
        count(*) AS _copies
    FROM records
    WHERE year IS NOT NULL AND $amount > (SELECT trifles.most FROM trifles)
    GROUP BY held_columns
),

parts AS (
    SELECT
        year,
        count(*) AS distinct_rows,
        count(*) FILTER (_copies > 1) AS repeated_rows
    FROM copies
    GROUP BY part_columns
),

years AS (
    SELECT
        year,
        sum(distinct_rows) AS distinct_rows,
        coalesce(sum(repeated_rows) FILTER (repeated_rows = parts.distinct_rows), 0) AS doubled_rows,
        coalesce(sum(repeated_rows) FILTER (repeated_rows < parts.distinct_rows), 0) AS chance_rows
    FROM parts
    GROUP BY year
)

SELECT
    year,
    doubled_rows
FROM years
QUALIFY doubled_rows > $times_chance * sum(chance_rows) OVER () AND sum(distinct_rows) OVER () >= $fewest_rows
