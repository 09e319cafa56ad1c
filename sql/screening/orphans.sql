-- One row per id of the catch that no tow, trip or interview has.
SELECT
    record_id,
    catch_rows,
    own_rows
FROM caught
WHERE record_id NOT IN (SELECT $record_id FROM all_records WHERE $record_id IS NOT NULL)
