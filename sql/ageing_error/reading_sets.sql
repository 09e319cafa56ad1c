-- One row per set of readings as they were written: the fish that have it.
-- Stored as a table: it is small, and every other step reads it.
SELECT
    by_columns,
    texts,
    count(*) AS fish
FROM written_fish
GROUP BY by_columns, texts
