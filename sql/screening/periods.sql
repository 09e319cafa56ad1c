-- One row per year, and season or wave within it: how many of its records the catch meets.
SELECT
    by_columns,
    year,
    count(*) AS records,
    count(*) FILTER (has_catch OR doubt = 'set_aside') AS records_met,
    count(*) FILTER (has_species OR doubt IS NOT NULL) AS records_positive,
    count(*) FILTER (has_unnamed AND NOT has_species AND doubt IS NULL) AS unnamed,
    count(*) FILTER (doubt = 'respelled') AS respelled,
    count(*) FILTER (doubt = 'set_aside') AS set_aside,
    count(*) FILTER (doubt = 'measured') AS measured
FROM met
LEFT JOIN doubts USING (record_id)
GROUP BY by_columns, year, sampling_period
