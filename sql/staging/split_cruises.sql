-- One row per year in whose December a cruise began that went on in January. tows has the season and date of each tow.
-- A survey that samples all year round has no such cruise.
WITH years AS (
    SELECT
        season,
        year(towed_at) AS year,
        min(CAST(towed_at AS DATE)) AS first_day,
        max(CAST(towed_at AS DATE)) AS last_day,
        count(DISTINCT month(towed_at)) AS months
    FROM tows
    WHERE towed_at IS NOT NULL
    GROUP BY season, year(towed_at)
)

SELECT DISTINCT earlier.year
FROM years AS earlier
INNER JOIN years AS later ON earlier.season IS NOT DISTINCT FROM later.season AND earlier.year + 1 = later.year
WHERE later.first_day - earlier.last_day <= 31 AND greatest(earlier.months, later.months) < 10
