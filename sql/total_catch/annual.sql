-- One row per year: the total catch. It is unknown if a component is. Its CV takes the components as independent.
-- Stored as a table: models read it many times, and planning the analyses behind it each time takes seconds.
WITH totals AS (
    SELECT
        by_columns,
        year,
        CASE WHEN count(value) = count(*) THEN sum(value) END AS value,
        CASE WHEN bool_and(cv IS NOT NULL OR value = 0) THEN sum((value * cv) ** 2) END AS variance,
        count(*) AS components,
        bool_or(lower_bound) AS lower_bound
    FROM components
    GROUP BY by_columns, year
)

SELECT
    by_columns,
    year,
    value,
    sqrt(variance) / nullif(value, 0) AS cv,
    components,
    lower_bound
FROM totals
