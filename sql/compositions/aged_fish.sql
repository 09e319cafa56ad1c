-- One row per row of aged fish that is used, with its age in completed years, up to the plus group.
SELECT
    by_columns,
    year,
    region,
    gear,
    trip_id,
    vessel,
    dealer,
    recorded_type,
    bin,
    CAST(least(floor(age), $plus_group) AS INTEGER) AS age,  -- least ignores a NULL plus group
    count,
    weighted_count
FROM screened_fish
WHERE input = $aged_input AND reason IS NULL AND age_fault IS NULL
