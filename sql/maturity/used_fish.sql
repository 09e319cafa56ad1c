-- One row per row of the input fish that is used.
SELECT
    by_columns,
    year,
    vessel,
    dealer,
    count,
    x,
    is_mature,
    stages_read
FROM screened_fish
WHERE reason IS NULL
