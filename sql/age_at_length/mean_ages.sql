-- One row per length bin that has fish, for all years together: the mean and SD of their ages, with the plus group
-- counted at its own age.
WITH sums AS (
    SELECT
        by_columns,
        length_mm,
        sum(fish) AS bin_fish,
        sum(proportion * age) AS mean_age,
        sum(proportion * age * age) AS mean_square
    FROM pooled
    GROUP BY by_columns, length_mm
)

SELECT
    by_columns,
    length_mm,
    bin_fish AS fish,
    mean_age,
    CASE
        WHEN bin_fish > 1 THEN sqrt(greatest(mean_square - pow(mean_age, 2), 0) * bin_fish / (bin_fish - 1))
    END AS sd_age
FROM sums
