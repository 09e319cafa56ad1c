-- One row per tow in the models, with where it was and its catch rate. Empty unless the records are a survey's.
SELECT
    tows.by_columns,
    tows.year,
    tows.trip_id AS tow_id,
    tows.stratum,
    tows.latitude,
    tows.longitude,
    tows.depth_m,
    tows.bottom_temp_c,
    usable_trips.cpue
FROM input_trips AS tows
INNER JOIN usable_trips ON tows.trip_id = usable_trips.trip_id
SEMI JOIN model_trips USING (trip_number)
WHERE $trips_kind = 'tows'
