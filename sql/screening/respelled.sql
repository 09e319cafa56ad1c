-- One row per record and stray id that differs from its own only in leading zeros, case, punctuation or a final .0.
WITH own_ids AS (
    SELECT
        record_id,
        rtrim(regexp_replace('-' || lower(record_id), '[^\pL\pN]+0*', '-', 'g'), '-') AS loose_id
    FROM unmet
),

stray_ids AS (
    SELECT
        record_id AS stray_id,
        rtrim(regexp_replace('-' || lower(record_id), '[^\pL\pN]+0*', '-', 'g'), '-') AS loose_id
    FROM strays
)

SELECT
    record_id,
    min(stray_id) AS stray_id
FROM own_ids
INNER JOIN stray_ids USING (loose_id)
GROUP BY record_id
