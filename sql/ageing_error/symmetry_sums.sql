-- One row per test of symmetry of the first two readers. Each test pools the disagreements in its own way.
WITH tests AS (
    SELECT unnest(['mcnemar', 'evans_hoenig', 'bowker']) AS test
),

pools AS (
    SELECT
        by_columns,
        test,
        sum(fish * sign(other_age - age)) AS excess,
        sum(fish) FILTER (other_age != age) AS disagreements  -- NULL in a pool that has none
    FROM agreement
    CROSS JOIN tests
    GROUP BY
        by_columns,
        test,
        CASE WHEN test != 'mcnemar' THEN abs(other_age - age) END,
        CASE WHEN test = 'bowker' THEN least(age, other_age) END
)

SELECT
    by_columns,
    test,
    coalesce(sum(pow(excess, 2) / disagreements), 0) AS chisq,
    count(disagreements) AS df
FROM pools
GROUP BY by_columns, test
