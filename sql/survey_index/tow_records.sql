-- One row per year that has tows: what is odd or missing in their records.
SELECT
    by_columns,
    year,
    count(DISTINCT season) FILTER (reason IS NULL) AS seasons,
    count(*) FILTER (reason IS NULL AND towed_at IS NULL) AS tows_without_time,
    count(*) FILTER (is_unquantified) AS unknown_tows,
    count(*) FILTER (is_unquantified OR (reason IS NULL AND catch > 0)) AS tows_with_species
FROM screened_tows
WHERE year IS NOT NULL
GROUP BY by_columns, year
