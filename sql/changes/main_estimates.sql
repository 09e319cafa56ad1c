-- One row per main estimate of an analysis, as it is and as it was before the refresh that last moved any.
WITH paired AS (
    SELECT
        table_name,
        label,
        year,
        quantity,
        value AS before,
        value AS now
    FROM latest
    WHERE
        NOT EXISTS (
            SELECT 1
            FROM moves
            WHERE
                moves.table_name = latest.table_name
                AND moves.label = latest.label
                AND moves.year IS NOT DISTINCT FROM latest.year
                AND moves.quantity = latest.quantity
        )
    UNION ALL
    SELECT
        table_name,
        label,
        year,
        quantity,
        old_value AS before,
        new_value AS now
    FROM moves
),

with_errors AS (
    SELECT
        table_name,
        label,
        year,
        quantity,
        before,
        now,
        max(before) FILTER (WHERE quantity = 'se') OVER (PARTITION BY table_name, label, year) AS se_before
    FROM paired
)

SELECT
    table_name,
    quantity,
    -- The lengths or ages of one year are one estimate.
    trim(regexp_replace(label, '(^|, )(age|length_mm) = [^,]*', '', 'g'), ', ') AS label,
    regexp_extract(label, '(^|, )(age|length_mm) = ', 2) AS class_name,
    try_cast(regexp_extract(label, '(^|, )(age|length_mm) = ([^,]*)', 3) AS DOUBLE) AS class,
    year,
    before,
    now,
    se_before
FROM with_errors
INNER JOIN main_columns USING (table_name, quantity)
