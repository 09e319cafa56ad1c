-- One row per age that is reported or that the scaling covers: the length at the middle of that year of life.
WITH all_ages AS (
    SELECT
        CAST(numbers.age AS INTEGER) AS age,
        numbers.age BETWEEN list_min($shown_ages) AND list_max($shown_ages) AS is_shown,
        numbers.age BETWEEN list_min($scaled_ages) AND list_max($scaled_ages) AS is_scaled
    FROM range(greatest(list_max($shown_ages), list_max($scaled_ages)) + 1) AS numbers (age)
)

SELECT
    by_columns,
    age,
    is_shown,
    is_scaled,
    (linf + slope * (age + 0.5)) * (1 - exp(-k * (age + 0.5 - t0))) AS length
FROM growth_curves
CROSS JOIN all_ages
WHERE is_shown OR is_scaled
