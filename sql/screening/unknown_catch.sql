-- One row per tow, trip or interview whose catch of the species is unknown, and so not a zero.
SELECT
    record_id,
    CASE
        WHEN unknown_years.year IS NOT NULL THEN 'in a year whose catch records are missing'
        WHEN doubt = 'respelled' THEN 'its catch is under another spelling of its id'
        WHEN doubt = 'set_aside' THEN 'a catch record was unreadable and set aside'
        WHEN doubt = 'negative' THEN 'negative count'
        WHEN doubt = 'measured' THEN 'the species was measured, but no catch is recorded'
    END AS reason
FROM met
LEFT JOIN doubts USING (record_id)
LEFT JOIN unknown_years USING (by_columns, year)
WHERE reason IS NOT NULL
