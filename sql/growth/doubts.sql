-- One row per kind of doubtful value among the rows that were used, under the code of its finding.
WITH weighed AS (
    SELECT measured_kg / pow(length_mm, 3) / median(measured_kg / pow(length_mm, 3)) OVER () AS plumpness
    FROM used_fish
    WHERE measured_kg IS NOT NULL AND $relations != ['length_at_age']
),

doubtful AS (
    SELECT 'growth_unusable_age' AS doubt
    FROM used_fish
    WHERE offset_age_fault != 'blank age' AND $relations != ['weight_at_length']
    UNION ALL
    SELECT 'growth_unusable_weight' AS doubt
    FROM used_fish
    WHERE weight_fault != 'blank weight' AND $relations != ['length_at_age']
    UNION ALL
    SELECT 'growth_odd_weight' AS doubt
    FROM weighed
    WHERE plumpness NOT BETWEEN 0.2 AND 5
    UNION ALL
    SELECT 'growth_raised_counts' AS doubt
    FROM used_fish
    WHERE count != round(count)
)

SELECT
    doubt,
    count(*) AS records
FROM doubtful
GROUP BY doubt
