-- One row per set of readings, as ages, with any reason to leave its fish out.
WITH known AS (
    SELECT coalesce(list(reading), []) AS code_texts
    FROM codes
)

SELECT
    by_columns,
    texts,
    list_transform(texts, LAMBDA reading: TRY_CAST(reading AS DOUBLE)) AS ages,
    fish,
    CASE
        WHEN list_count(texts) < len(texts) THEN 'blank reading'
        WHEN list_has_any(texts, code_texts) THEN 'reading coded as unreadable'
    END AS reason
FROM reading_sets
CROSS JOIN known
