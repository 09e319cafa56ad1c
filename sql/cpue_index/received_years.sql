-- One row per year that has any trip, usable or not.
SELECT DISTINCT
    by_columns,
    year
FROM screened_trips
