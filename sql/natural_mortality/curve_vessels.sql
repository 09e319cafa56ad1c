-- One row per growth curve that is used, and vessel and dealer behind it.
SELECT
    by_columns,
    vessel,
    dealer
FROM input_growth_vessels
SEMI JOIN input_growth USING (curve_columns, model)
WHERE model = $model
