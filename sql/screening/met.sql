-- One row per tow, trip or interview that the method sees, with what the catch says of it.
WITH dated AS (
    SELECT
        by_columns,
        year,
        CAST($period AS VARCHAR) AS sampling_period,
        $id_column AS record_id
    FROM records
    WHERE year IS NOT NULL AND $id_column IS NOT NULL
)

SELECT
    by_columns,
    year,
    sampling_period,
    record_id,
    catch_rows IS NOT NULL AS has_catch,
    coalesce(own_rows, 0) > 0 AS has_species,
    has_unnamed,
    is_none,
    is_negative
FROM dated
LEFT JOIN caught USING (record_id)
