-- One row per length or age (x): the fish, and the mature ones among them, which is all that the fit needs.
-- Lengths within a tenth of a millimetre, and ages within a thousandth of a year, are pooled at their mean.
SELECT
    by_columns,
    sum(count * used_fish.x) / sum(count) AS x,
    sum(count) AS fish,
    coalesce(sum(count) FILTER (is_mature), 0) AS mature_fish
FROM used_fish
GROUP BY by_columns, round(used_fish.x * if($against = 'age', 1000, 10))
