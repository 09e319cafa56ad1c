-- One row: the superratio over ratio_years. NULL if either survey has no rate then, or the donor's mean is 0.
-- Stored as a table: it is small, and every proxy reads it.
SELECT
    by_columns,
    value,
    cv,
    variance,
    target_rate,
    donor_rate,
    target_years,
    donor_years,
    first_year,
    last_year
FROM sensitivity
WHERE same_start AND same_length
