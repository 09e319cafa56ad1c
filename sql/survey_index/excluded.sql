-- One row per input and reason: the rows that the method could not use.
WITH unusable AS (
    SELECT
        'tows' AS input,
        reason
    FROM screened_tows
    WHERE reason IS NOT NULL
    UNION ALL
    SELECT
        'catch' AS input,
        'catch without its tow' AS reason
    FROM input_catch
    ANTI JOIN given_tows USING (tow_id)
    WHERE species = $species
    UNION ALL
    SELECT
        'catch' AS input,
        'blank species' AS reason
    FROM input_catch
    SEMI JOIN zero_filled_tows USING (tow_id)
    WHERE species IS NULL AND (number > 0 OR weight_kg > 0)
    UNION ALL
    SELECT
        'strata' AS input,
        CASE WHEN stratum IS NULL THEN 'blank stratum' ELSE 'blank, zero or negative area' END AS reason
    FROM input_strata
    WHERE stratum IS NULL OR coalesce(area_km2, 0) <= 0
    UNION ALL
    SELECT
        input,
        reason
    FROM survey_fish
    WHERE reason IS NOT NULL
    UNION ALL
    SELECT
        'aged' AS input,
        age_fault AS reason
    FROM survey_fish
    WHERE input = $aged_input AND reason IS NULL AND age IS NOT NULL AND age_fault IS NOT NULL
)

SELECT
    input,
    reason,
    count(*) AS n
FROM unusable
GROUP BY input, reason
