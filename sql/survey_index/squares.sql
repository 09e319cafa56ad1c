-- One row per square of a grid over the tows that have a position, all years together. About 30 span the survey.
WITH placed AS (
    SELECT
        by_columns,
        latitude,
        longitude,
        catch
    FROM zero_filled_tows
    WHERE abs(latitude) <= 90 AND abs(longitude) <= 360 AND NOT (latitude = 0 AND longitude = 0)
),

grid AS (
    SELECT
        2 ** round(log2(greatest(
            quantile_disc(latitude, 0.99) - quantile_disc(latitude, 0.01),
            quantile_disc(longitude, 0.99) - quantile_disc(longitude, 0.01),
            0.1
        ) / 30)) AS square_degrees
    FROM placed
)

SELECT
    by_columns,
    (floor(latitude / square_degrees) + 0.5) * square_degrees AS square_latitude,
    (floor(longitude / square_degrees) + 0.5) * square_degrees AS square_longitude,
    square_degrees,
    count(*) AS tows,
    count(*) FILTER (catch > 0) AS positive_tows,
    avg(catch) AS mean_catch
FROM placed
CROSS JOIN grid
GROUP BY by_columns, square_latitude, square_longitude, square_degrees
