-- One row per year: the trips that caught the species, and those of them that are lost for want of its count.
SELECT
    by_columns,
    year,
    count(*) FILTER (reason IS NOT NULL) AS uncounted_trips,
    count(*) AS positive_trips
FROM screened_trips
WHERE
    (reason IS NULL AND catch > 0)
    OR ($has_catch AND reason IN ('the species is recorded, but its count is blank', 'negative count'))
GROUP BY by_columns, year
