-- One row per catch record of the species on a used tow, and quantity (number, weight_kg): the calibrated amount.
SELECT
    tow_id,
    coalesce(catch_part, '') AS part_code,
    coalesce(sex, '') AS sex_code,
    unnest(['number', 'weight_kg']) AS quantity,
    unnest([number * catch_scale, weight_kg * catch_scale]) AS amount
FROM input_catch
INNER JOIN zero_filled_tows USING (tow_id)
WHERE species = $species AND $lengths IS NOT NULL
