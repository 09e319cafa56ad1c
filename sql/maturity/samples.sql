-- One row for all years together: the fish that were used, and the range of their lengths or ages.
SELECT
    by_columns,
    min(year) AS first_year,
    max(year) AS last_year,
    sum(count) AS fish,
    coalesce(sum(count) FILTER (is_mature), 0) AS mature_fish,
    min(x) AS least,
    max(x) AS greatest,
    min(x) FILTER (is_mature) AS least_mature,
    max(x) FILTER (is_mature) AS greatest_mature,
    min(x) FILTER (NOT is_mature) AS least_immature,
    max(x) FILTER (NOT is_mature) AS greatest_immature
FROM used_fish
GROUP BY by_columns
