-- One row per row of the input fish that is used: its length bin, and its age in completed years up to the plus group.
WITH placed AS (
    SELECT
        by_columns,
        year,
        vessel,
        dealer,
        count,
        coalesce(trip_id, tow_id) AS sample_id,
        age AS given_age,
        floor(round((length_mm - $first_mm) / $width_mm, 9) + 0.5) AS own_bin
    FROM checked_fish
    WHERE length_fault IS NULL AND age_fault IS NULL
)

SELECT
    by_columns,
    year,
    vessel,
    dealer,
    sample_id,
    count,
    given_age,
    round($first_mm + least(greatest(own_bin, 0), $last_bin) * $width_mm, 6) AS length_mm,
    CAST(least(floor(given_age), $plus_group) AS INTEGER) AS age,  -- least ignores a NULL plus group
    own_bin NOT BETWEEN 0 AND $last_bin AS is_beyond_bins
FROM placed
