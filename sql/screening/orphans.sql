-- One row per id of the catch that no tow, trip or interview has.
WITH known AS (
    SELECT $id_column AS record_id FROM all_records
)

SELECT
    record_id,
    catch_rows,
    own_rows
FROM caught
ANTI JOIN known USING (record_id)
