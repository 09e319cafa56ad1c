-- One row per interview of the domain, with the reason, if any, to leave it out.
SELECT
    carried_columns,
    year,
    wave,
    region,
    fleet,
    area,
    intercept_id,
    stratum_id,
    psu_id,
    trip_weight,
    CASE
        WHEN trip_weight IS NULL THEN 'blank sampling weight'
        WHEN trip_weight <= 0 THEN 'zero or negative sampling weight'
        WHEN year IS NULL THEN 'blank year'
        WHEN intercept_id IS NULL THEN 'blank interview identifier'
    END AS reason
FROM input_intercepts
