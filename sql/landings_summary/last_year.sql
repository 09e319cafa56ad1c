-- One row, if the landings have months: the last year and month, and how much of the five years before came later.
WITH monthly AS (
    SELECT
        year,
        month,
        sum(weight_mt) AS weight_mt
    FROM screened_landings
    WHERE reason IS NULL
    GROUP BY year, month
),

ending AS (
    SELECT
        year AS last_year,
        max(month) AS last_month
    FROM monthly
    GROUP BY year
    ORDER BY year DESC
    LIMIT 1
)

SELECT
    last_year,
    last_month,
    100 * sum(if(month > last_month, weight_mt, 0)) / nullif(sum(weight_mt), 0) AS later_pct
FROM monthly
CROSS JOIN ending
WHERE last_month IS NOT NULL AND year BETWEEN last_year - 5 AND last_year - 1
GROUP BY last_year, last_month
