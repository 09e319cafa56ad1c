-- One row per trip in a count model, with the class of its count.
SELECT
    trips.by_columns,
    trips.trip_number,
    trips.vessel,
    classes.least_count
FROM model_trips AS trips
INNER JOIN expected_counts AS classes USING (by_columns)
WHERE round(trips.cpue * trips.effort) BETWEEN classes.least_count AND coalesce(classes.most_count, 1e18)
