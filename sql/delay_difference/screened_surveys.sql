-- One row per survey and year: the observation, its CV, and why it cannot be fitted, if it cannot.
-- Stored as a table: it is small, reads every survey, and several steps read it.
WITH modeled AS (
    SELECT
        min(year) AS first_year,
        max(year) AS last_year
    FROM catch_years
),

observations AS (
    SELECT
        survey,
        year,
        value,
        kind,
        ages,
        timing,
        CASE WHEN input_surveys.cv > 0 THEN input_surveys.cv ELSE survey_settings.cv END AS cv
    FROM input_surveys
    INNER JOIN survey_settings ON input_surveys.name = survey_settings.survey
)

SELECT
    survey,
    year,
    value,
    cv,
    CASE
        WHEN year IS NULL THEN 'blank year'
        WHEN year NOT BETWEEN first_year AND last_year THEN 'outside the years of the catch'
        WHEN value IS NULL THEN 'blank value'
        WHEN value = 0 THEN 'zero value'
        WHEN value < 0 THEN 'negative value'
        WHEN cv IS NULL THEN 'no CV above zero'
        WHEN year = first_year AND ages IN ('recruits', 'older') THEN 'first year, which is not split by age'
        WHEN year = last_year AND kind = 'survival' AND timing > 0 THEN 'survival beyond the last year of the catch'
    END AS reason
FROM observations
CROSS JOIN modeled
