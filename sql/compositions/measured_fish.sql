-- One row per row of measured fish that is used. Without a trip_id, rows with one landed weight pass for one trip.
SELECT
    by_columns,
    year,
    region,
    gear,
    trip_id,
    coalesce('trip ' || trip_id, 'landed ' || trip_landed_kg, 'unknown') AS trip_key,
    vessel,
    dealer,
    trip_landed_kg,
    recorded_type,
    length_mm,
    bin,
    weight_kg,
    count,
    weighted_count
FROM screened_fish
WHERE input = 'fish' AND reason IS NULL
