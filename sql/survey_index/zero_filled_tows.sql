-- One row per tow that is used, with its catch of the species.
SELECT
    by_columns,
    year,
    stratum,
    tow_id,
    season,
    vessel,
    depth_m,
    bottom_temp_c,
    swept_km2,
    latitude,
    longitude,
    catch_scale,
    catch,
    hour(towed_at) + minute(towed_at) / 60 AS start_hour,
    start_hour >= $day_starts AND start_hour < $day_ends AS is_day
FROM screened_tows
WHERE reason IS NULL
