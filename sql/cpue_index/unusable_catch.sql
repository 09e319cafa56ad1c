-- One row per catch record that would have mattered but cannot be used. Other species matter only to subsetting.
SELECT
    trip_id,
    species,
    'catch without its ' || $sample AS reason
FROM counted_catch
ANTI JOIN given_trips USING (trip_id)
WHERE species = $species
UNION ALL
SELECT
    trip_id,
    species,
    CASE WHEN species IS NULL THEN 'blank species' ELSE 'another species with a blank or negative count' END AS reason
FROM counted_catch
SEMI JOIN usable_trips USING (trip_id)
WHERE
    (species IS NULL AND catch > 0)
    OR ($subsetting AND species <> $species AND (catch IS NULL OR catch < 0))
