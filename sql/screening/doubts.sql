-- One row per record whose catch of the species is unknown for a cause of its own.
SELECT
    record_id,
    CASE
        WHEN record_id IN (SELECT respelled.record_id FROM respelled) THEN 'respelled'
        WHEN record_id IN (SELECT set_aside.record_id FROM set_aside) THEN 'set_aside'
        WHEN is_negative THEN 'negative'
        WHEN (is_none OR NOT has_species) AND record_id IN (SELECT measured.record_id FROM measured) THEN 'measured'
    END AS doubt
FROM met
WHERE doubt IS NOT NULL
