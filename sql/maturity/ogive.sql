-- One row per class of length or age: the proportion mature that was observed in it, and that fitted at its centre.
SELECT
    by_columns,
    x,
    fish,
    mature_fish,
    mature_fish / nullif(fish, 0) AS observed,
    fitted,
    lower,
    upper
FROM classes
LEFT JOIN fitted_classes USING (by_columns, x)
