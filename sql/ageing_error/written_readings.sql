-- One row per reader and reading as it was written, with the number that it stands for.
WITH pairs AS (
    SELECT
        unnest($readers) AS reader,
        unnest(texts) AS reading
    FROM reading_sets
)

SELECT DISTINCT
    reader,
    reading,
    TRY_CAST(reading AS DOUBLE) AS age
FROM pairs
WHERE reading IS NOT NULL
