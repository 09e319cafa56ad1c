-- One row per row of the input fish that at least one model uses.
SELECT
    by_columns,
    year,
    vessel,
    dealer,
    length_mm,
    count,
    limit_mm,
    measured_kg,
    exact_age,
    offset_age_fault,
    weight_fault
FROM screened_fish
WHERE reason IS NULL
