-- One row per year with a selected trip, or whose catch is lost: the counts and mean rate of the models' trips.
SELECT
    trips.by_columns,
    trips.year,
    count(*) FILTER (barren_trips.trip_number IS NULL) AS trips,
    count(*) FILTER (trips.is_positive) AS positive_trips,
    favg(trips.cpue) FILTER (barren_trips.trip_number IS NULL) AS nominal_cpue
FROM selected_trips AS trips
LEFT JOIN barren_trips ON trips.trip_number = barren_trips.trip_number
GROUP BY trips.by_columns, trips.year
UNION ALL
SELECT
    by_columns,
    year,
    0 AS trips,
    0 AS positive_trips,
    NULL AS nominal_cpue
FROM unknown_years
