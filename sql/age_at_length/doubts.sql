-- One row for all years together: what is unusual about the fish that were used.
SELECT
    by_columns,
    sum(if(is_beyond_bins, count, 0)) / sum(count) AS beyond_bins,
    bool_or(given_age != floor(given_age)) AS has_fractional_ages,
    bool_or(count != round(count)) AS has_raised_counts,
    min(age) = max(age) AND sum(count) > 1 AS has_one_age
FROM aged_fish
GROUP BY by_columns
