-- One row per year: the spread of the residuals of the positive trips, or in a count model of all.
SELECT
    model_trips.by_columns,
    model_trips.year,
    quantile_cont(trip_fits.residual, 0.05) AS residual_05,
    quantile_cont(trip_fits.residual, 0.25) AS residual_25,
    quantile_cont(trip_fits.residual, 0.5) AS residual_50,
    quantile_cont(trip_fits.residual, 0.75) AS residual_75,
    quantile_cont(trip_fits.residual, 0.95) AS residual_95
FROM model_trips
INNER JOIN trip_fits USING (trip_number)
WHERE trip_fits.residual IS NOT NULL
GROUP BY model_trips.by_columns, model_trips.year
