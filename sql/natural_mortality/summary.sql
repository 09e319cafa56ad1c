-- One row per growth curve: its parameters, the point estimate, and natural mortality at the first and last ages.
WITH ends AS (
    SELECT
        by_columns,
        arg_min(m, age) AS first_m,
        arg_max(m, age) AS last_m
    FROM at_age
    GROUP BY by_columns
)

SELECT
    by_columns,
    linf,
    k,
    t0,
    slope,
    youngest,
    oldest,
    m,
    first_m,
    last_m
FROM growth_curves
CROSS JOIN estimates
LEFT JOIN ends USING (by_columns)
WHERE chosen
