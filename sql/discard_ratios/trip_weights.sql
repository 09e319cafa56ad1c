-- One row per usable trip: what it kept of the species, on its observed hauls and on all. Rounded, so that a change of
-- unit cannot move a trip across the split.
SELECT
    species_columns,
    year,
    trip_id,
    round(sum(kept_lb) FILTER (reason IS NULL), 6) AS observed_kept_lb,
    round(sum(landed_lb), 6) AS whole_kept_lb
FROM screened_parts
GROUP BY species_columns, year, trip_id
HAVING bool_or(reason IS NULL)
