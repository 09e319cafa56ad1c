-- One row per level of a factor that has no positive trip.
SELECT
    by_columns,
    factor,
    level,
    trips
FROM factor_levels
WHERE positive_trips = 0
