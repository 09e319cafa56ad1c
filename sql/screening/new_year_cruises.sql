-- One row per survey whose tows run from December into January and are given to two years.
WITH winters AS (
    SELECT
        by_columns,
        season,
        year(towed_at - INTERVAL 6 MONTH) AS first_year,
        count(DISTINCT month(towed_at)) AS months,
        max(towed_at) FILTER (month(towed_at) = 12) AS last_in_december,
        min(towed_at) FILTER (month(towed_at) = 1) AS first_in_january,
        bool_and(year = year(towed_at)) AS is_by_calendar
    FROM tows
    WHERE towed_at IS NOT NULL
    GROUP BY by_columns, season, first_year
)

SELECT
    by_columns,
    first_year
FROM winters
QUALIFY
    is_by_calendar AND date_diff('day', last_in_december, first_in_january) <= $longest_pause
    -- A survey that samples all year round has no better year than the calendar's.
    AND max(months) OVER (PARTITION BY by_columns, season) <= $most_months
