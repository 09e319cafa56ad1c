-- One row per sampling unit and region, inside the domain or not: its interviews, and how many the catch lists.
-- An interview without a sampling unit is one of its own. A row without a month, among rows that have one, carries only
-- effort, and is not expected in the catch.
-- Stored as a table: it takes a pass over every interview.
WITH usable AS (
    SELECT
        year,
        wave,
        region,
        stratum_id,
        coalesce(psu_id, 'interview ' || intercept_id) AS psu_key,
        month IS NOT NULL OR NOT $has_months AS is_expected,
        intercept_id IN (SELECT input_catch.intercept_id FROM input_catch) AS is_listed
    FROM given_intercepts
    WHERE trip_weight > 0 AND year IS NOT NULL AND intercept_id IS NOT NULL
)

SELECT
    year,
    wave,
    region,
    stratum_id,
    psu_key,
    count(*) AS interviews,
    count(*) FILTER (is_expected) AS expected,
    count(*) FILTER (is_expected AND is_listed) AS listed
FROM usable
GROUP BY year, wave, region, stratum_id, psu_key
