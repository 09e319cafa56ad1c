-- One row per age: natural mortality as a power of length, scaled so its mean over scale_ages is the point estimate.
WITH shapes AS (
    SELECT
        by_columns,
        age,
        is_shown,
        pow(length, $length_exponent)
        / avg(pow(length, $length_exponent)) FILTER (is_scaled) OVER (PARTITION BY by_columns) AS relative_m
    FROM lengths
)

SELECT
    by_columns,
    age,
    estimates.m * relative_m AS m
FROM shapes
CROSS JOIN estimates
WHERE is_shown AND chosen
