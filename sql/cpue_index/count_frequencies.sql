-- One row per class of counts: the trips in it, and how many the count model expects.
WITH seen AS (
    SELECT
        by_columns,
        least_count,
        count(*) AS trips
    FROM trip_classes
    GROUP BY by_columns, least_count
)

SELECT
    by_columns,
    least_count,
    expected_counts.most_count,
    coalesce(seen.trips, 0) AS observed,
    expected_counts.expected
FROM expected_counts
LEFT JOIN seen USING (by_columns, least_count)
