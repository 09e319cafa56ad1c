-- One row: what the values of a column look like, from which a draft guesses what it holds. cells has a row per value.
WITH counted AS (
    SELECT
        value,
        try_cast(value AS DOUBLE) AS number,
        count(*) AS n
    FROM cells
    WHERE value IS NOT NULL
    GROUP BY value
),

ranked AS (
    SELECT
        value,
        number,
        n,
        regexp_matches(value, '^(\w+[-/. ]\w+[-/., ]+|[0-9]+[A-Za-z]{3})[0-9]{2}')
        OR regexp_full_match(value, '[0-9]{8}|[2-5][0-9]{4}(\.[0-9]+)?') AS is_date,  -- or a serial number
        sum(n) OVER (PARTITION BY number > 0 ORDER BY number, value) / sum(n) OVER (PARTITION BY number > 0) AS share
    FROM counted
)

SELECT
    coalesce(sum(n), 0) AS filled,
    coalesce(sum(n) FILTER (WHERE number IS NOT NULL), 0) / sum(n) AS numbers,
    coalesce(sum(n) FILTER (WHERE number = 0), 0) / sum(n) AS zeros,
    coalesce(sum(n) FILTER (WHERE is_date), 0) / sum(n) AS dates,
    coalesce(bool_and(number = round(number)), FALSE) AS is_whole,
    coalesce(min(number), 0) AS lowest,
    coalesce(min(number) FILTER (WHERE number > 0 AND share >= 0.5), 0) AS median,  -- of those above zero
    coalesce(min(number) FILTER (WHERE number > 0 AND share >= 0.99), 0) AS high,
    coalesce(max_by(value, (n, value), 4) FILTER (WHERE number IS NULL), []) AS words_for_missing
FROM ranked
