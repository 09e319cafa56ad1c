-- One row per age and cell that has fish covered by a key: the percent at age, and its three standard errors.
-- The classes of an observed key err independently, and so do different keys; those of a smooth key do not.
-- The whole error adds the sampling of lengths to that of the key (Quinn and Deriso 1999).
WITH classes AS (
    SELECT
        cell_id,
        age,
        share,
        probability,
        se,
        class_fish,
        covered_fish,
        sum(share * probability) OVER (PARTITION BY cell_id, age) AS cell_proportion
    FROM class_shares
    INNER JOIN probabilities USING (key_id, length_mm)
),

sums AS (
    SELECT
        cell_id,
        age,
        sum(share * probability) AS proportion,
        sum(share * se) AS mean_se,
        sum(pow(share * se, 2)) AS independent_variance,
        sum(if(class_fish > 1, share ** 2 * probability * (1 - probability) / (class_fish - 1), 0)) AS within_variance,
        sum(share * (probability - cell_proportion) ** 2 / covered_fish) AS length_variance
    FROM classes
    GROUP BY cell_id, age
),

smooth AS (
    SELECT
        cell_id,
        age,
        sum(variance) AS smooth_variance
    FROM smooth_variances
    GROUP BY cell_id, age
)

SELECT
    cell_id,
    age,
    100 * proportion AS categorical_pct,
    100 * mean_se AS se_pct,
    100 * sqrt(if($key = 'smooth', smooth_variance, independent_variance)) AS se_propagated_pct,
    100 * sqrt(if($key = 'smooth', smooth_variance, within_variance) + length_variance) AS se_total_pct
FROM sums
LEFT JOIN smooth USING (cell_id, age)
