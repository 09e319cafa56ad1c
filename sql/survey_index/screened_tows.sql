-- One row per tow, with its calibrated catch and the reason, if any, to leave it out. No catch record is a zero.
-- Stored as a table: every other step reads it.
WITH calibrations AS (
    SELECT
        tow_id,
        product(factor) AS calibration_factor,
        bool_or(is_doubtful) AS is_doubtful
    FROM tow_calibrations
    GROUP BY tow_id
),

judged AS (
    SELECT
        tows.by_columns,
        tows.year,
        tows.stratum,
        tows.tow_id,
        tows.season,
        tows.vessel,
        tows.towed_at,
        tows.depth_m,
        tows.bottom_temp_c,
        tows.swept_km2,
        tows.latitude,
        tows.longitude,
        coalesce(calibrations.calibration_factor, 1)
        / CASE $per WHEN 'km2' THEN nullif(tows.swept_km2, 0) ELSE 1 END AS catch_scale,
        CASE WHEN species_catch.tow_id IS NULL THEN 0 ELSE species_catch.recorded_catch END * catch_scale AS catch,
        design_strata.stratum IS NOT NULL AND unknown_catch.reason IS NULL AND species_catch.tow_id IS NOT NULL
        AND (species_catch.recorded_catch IS NULL OR species_catch.is_negative) AS is_unquantified,
        design_strata.stratum IS NOT NULL AND unknown_catch.reason IS NOT NULL AS is_doubted,
        CASE
            WHEN tows.tow_id IS NULL THEN 'blank tow_id'
            WHEN tows.year IS NULL THEN 'blank year'
            WHEN tows.stratum IS NULL THEN 'blank stratum'
            WHEN design_strata.stratum IS NULL THEN 'stratum outside the design'
            WHEN unknown_catch.reason IS NOT NULL THEN unknown_catch.reason
            WHEN species_catch.tow_id IS NOT NULL AND species_catch.recorded_catch IS NULL
                THEN 'the species was caught, but its ' || $measure || ' is blank'
            WHEN species_catch.is_negative THEN 'negative ' || $measure
            WHEN calibrations.is_doubtful THEN 'blank vessel, so the calibration is unknown'
            WHEN $per = 'km2' AND coalesce(tows.swept_km2, 0) <= 0 THEN 'blank, zero or negative swept area'
        END AS reason
    FROM input_tows AS tows
    LEFT JOIN design_strata ON tows.year = design_strata.year AND tows.stratum = design_strata.stratum
    LEFT JOIN species_catch ON tows.tow_id = species_catch.tow_id
    LEFT JOIN unknown_catch ON tows.tow_id = unknown_catch.record_id
    LEFT JOIN calibrations ON tows.tow_id = calibrations.tow_id
)

-- Where every catch of a year is of unknown size, the tows that are left would make a false zero.
SELECT
    * EXCLUDE (reason, is_doubted),
    CASE
        WHEN reason IS NOT NULL THEN reason
        WHEN
            bool_or(is_unquantified OR is_doubted) OVER survey
            AND NOT bool_or(reason IS NULL AND catch > 0) OVER survey
            THEN 'in a year whose every catch of the species is of unknown size'
    END AS reason
FROM judged
WINDOW survey AS (PARTITION BY by_columns, year)
