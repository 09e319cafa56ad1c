-- One row per year, region and trip: its catch in fish, and what each of its measured fish weighs in the composition.
-- Stored as a table: it takes a pass over every fish.
WITH trips AS (
    SELECT
        by_columns,
        year,
        region,
        trip_key,
        sum(count) AS measured,
        fsum(weighted_count) AS represented,
        bool_or(trip_id IS NULL) AS is_unnamed,
        max(trip_landed_kg) FILTER (trip_landed_kg > 0) AS landed_kg,
        coalesce(min(trip_landed_kg) FILTER (trip_landed_kg > 0) < landed_kg, FALSE) AS is_conflicting
    FROM measured_fish
    GROUP BY by_columns, year, region, trip_key
),

typical AS (
    SELECT
        by_columns,
        year,
        region,
        avg(landed_kg ORDER BY landed_kg) AS mean_landed_kg
    FROM trips
    GROUP BY by_columns, year, region
)

SELECT
    by_columns,
    year,
    region,
    trip_key,
    measured,
    is_unnamed,
    is_conflicting,
    landed_kg,
    -- The mean weight is the same for all of a region's trips, so the composition does not depend on having one.
    coalesce(coalesce(landed_kg, mean_landed_kg) / coalesce(mean_weight_kg, 1), 1) AS trip_catch,
    CASE $trip_weighting WHEN 'catch' THEN trip_catch WHEN 'expand' THEN trip_catch / represented ELSE 1 END
        AS fish_weight
FROM trips
INNER JOIN typical USING (by_columns, year, region)
INNER JOIN mean_weights USING (by_columns, year, region)
