-- One row per size limit, and one for none: the aged fish to which the curves of length were fitted.
SELECT
    by_columns,
    limit_mm,
    sum(fish) AS fish
FROM limited_means
WHERE $size_limit_given
GROUP BY by_columns, limit_mm
