-- One row per level of a candidate factor, or of a factor of the excess zeros.
-- Stored as a table: it takes a pass over every trip and factor.
WITH levels AS (
    SELECT
        by_columns,
        factor,
        level,
        count(*) AS trips,
        count(*) FILTER (is_positive) AS positive_trips
    FROM trip_levels
    GROUP BY by_columns, factor, level
)

SELECT
    by_columns,
    factor,
    level,
    trips,
    positive_trips
FROM levels
LEFT JOIN candidates USING (by_columns, factor)
WHERE candidates.position IS NOT NULL OR list_contains($zero_factor_names, factor)
