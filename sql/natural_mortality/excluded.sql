-- No rows: the method leaves nothing out.
SELECT
    'growth' AS input,
    '' AS reason,
    0 AS n
WHERE false
