-- One row per size limit: the measured fish that were taken under it, and how their lengths compare with it.
SELECT
    by_columns,
    limit_mm,
    sum(count) AS fish,
    coalesce(sum(count) FILTER (reason = 'shorter than the size limit'), 0) AS undersized_fish,
    median(length_mm) AS usual_mm
FROM screened_fish
WHERE limit_mm IS NOT NULL AND (reason IS NULL OR reason = 'shorter than the size limit')
GROUP BY by_columns, limit_mm
