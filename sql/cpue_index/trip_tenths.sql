-- One row per trip and component, with the tenth of the fitted values that it is in. Ties stay together.
WITH stacked AS (
    SELECT
        trip_number,
        'binomial' AS component,
        probability AS fitted,
        NULL AS residual
    FROM trip_fits
    UNION ALL
    SELECT
        trip_number,
        'positive' AS component,
        positive_cpue AS fitted,
        residual
    FROM trip_fits
    UNION ALL
    SELECT
        trip_number,
        'count' AS component,
        expected_count AS fitted,
        residual
    FROM trip_fits
)

SELECT
    model_trips.by_columns,
    model_trips.trip_number,
    model_trips.vessel,
    stacked.component,
    CAST(ceil(round(10 * cume_dist() OVER by_fitted_value, 9)) AS INTEGER) AS tenth,
    stacked.fitted,
    stacked.residual,
    model_trips.is_positive
FROM stacked
INNER JOIN model_trips USING (trip_number)
WHERE stacked.fitted IS NOT NULL
WINDOW by_fitted_value AS (
    PARTITION BY model_trips.by_columns, stacked.component ORDER BY CAST(stacked.fitted AS FLOAT)
)
