-- One row per year and stratum of the design that has no usable tow in that year.
SELECT
    by_columns,
    year,
    stratum
FROM stratified_means
INNER JOIN design_strata USING (year)
ANTI JOIN stratum_means USING (by_columns, year, stratum)
