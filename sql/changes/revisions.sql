-- One row per past estimate: how far it moved, as a percent of what it was. One that vanished moved by 100%.
WITH by_year AS (
    SELECT
        table_name,
        quantity,
        label,
        year,
        -- In a composition, what one class loses another gains.
        sum(abs(coalesce(now, 0) - coalesce(before, 0))) / if(count(class) > 0 AND count(now) > 0, 2, 1) AS move,
        sum(abs(before)) AS size,
        max(se_before) AS se_before,
        if(count(class) = 0, max(before), NULL) AS before,
        if(count(class) = 0, max(now), NULL) AS now
    FROM estimates
    -- This year's data are still coming in.
    WHERE year IS NULL OR year < year(current_date)
    GROUP BY table_name, quantity, label, year
),

scaled AS (
    SELECT
        label,
        year,
        before,
        now,
        move,
        se_before,
        size,
        avg(size) OVER (PARTITION BY table_name, quantity, label) AS usual_size
    FROM by_year
)

SELECT
    label,
    year,
    before,
    now,
    -- A zero has no percent of its own, so it is measured against its series.
    100 * move / coalesce(nullif(size, 0), nullif(usual_size, 0), move) AS change_pct
FROM scaled
WHERE
    size IS NOT NULL
    AND move > 0
    -- A parameter of all years rightly moves within its error as years are added, and may lie near zero.
    AND (year IS NOT NULL OR now IS NULL OR move > 3 * coalesce(se_before, 0))
