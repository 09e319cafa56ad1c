-- One row per growth curve, fitted or given, with the range of the ages to which it was fitted.
-- Stored as a table: it is small, and every result by age reads it.
WITH fitted AS (
    SELECT
        curve_columns,
        max(CAST(estimate AS DOUBLE)) FILTER (parameter = 'linf') AS linf,
        max(CAST(estimate AS DOUBLE)) FILTER (parameter = 'k') AS k,
        max(CAST(estimate AS DOUBLE)) FILTER (parameter = 't0') AS t0,
        coalesce(max(CAST(estimate AS DOUBLE)) FILTER (parameter = 'slope'), 0) AS slope
    FROM input_growth
    WHERE model = $model
    GROUP BY curve_columns
    HAVING count(*) > 0 OR $k IS NOT NULL  -- a curve that was given takes the one row that no fits leave
)

SELECT
    by_columns,
    coalesce($linf, fitted.linf) AS linf,
    coalesce($k, fitted.k) AS k,
    coalesce($t0, fitted.t0) AS t0,
    slope,
    CAST(sampled.youngest AS DOUBLE) AS youngest,
    CAST(sampled.oldest AS DOUBLE) AS oldest
FROM fitted
LEFT JOIN input_growth_fish AS sampled USING (curve_columns)
