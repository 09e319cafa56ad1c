-- One row per row of landings, with its weight in tonnes and the reason, if any, to leave it out.
-- A blank weight is unknown, and so is a negative one.
SELECT
    record_columns,
    CASE WHEN weight_kg >= 0 THEN weight_kg / 1000 END AS weight_mt,
    CASE WHEN year IS NULL THEN 'blank year' END AS reason
FROM input_landings
