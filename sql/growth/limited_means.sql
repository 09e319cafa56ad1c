-- One row per age (x) and size limit: the mean length and the scatter about it, which is all that the likelihood needs.
-- Ages within a thousandth of a year, a third of a day, are pooled at their mean.
SELECT
    by_columns,
    limit_mm,
    sum(count * exact_age) / sum(count) AS x,
    sum(count) AS fish,
    sum(count * length_mm) / sum(count) AS mean_y,
    greatest(sum(count * length_mm * length_mm) - pow(sum(count * length_mm), 2) / sum(count), 0) AS squares_within
FROM used_fish
WHERE exact_age IS NOT NULL AND $by_likelihood
GROUP BY by_columns, limit_mm, round(exact_age, 3)
