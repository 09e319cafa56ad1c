-- One row per year of a series whose CV is too large to be a share.
WITH judged AS (
    SELECT
        year,
        cv,
        median(cv) OVER (PARTITION BY series_columns) AS usual_cv
    FROM series
    WHERE year IS NOT NULL
)

SELECT
    year,
    max(cv) AS cv
FROM judged
WHERE cv > $largest OR (cv > 1 AND (usual_cv > $largest_usual OR cv > $times_usual * nullif(usual_cv, 0)))
GROUP BY year
