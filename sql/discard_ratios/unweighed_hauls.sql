-- One row per year: the observed hauls that caught the species, and those of them that are lost for want of its weight.
SELECT
    by_columns,
    year,
    count(*) FILTER (reason IS NOT NULL) AS unknown,
    count(*) AS records_positive
FROM hauls
WHERE
    (reason IS NULL AND kept_lb + discarded_lb > 0)
    OR reason IN ('haul with a blank weight of the species', 'haul with a negative weight')
GROUP BY by_columns, year
