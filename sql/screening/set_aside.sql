-- One row per unreadable catch row that may be of the species, with the id of its record.
SELECT record_id
FROM meta.rejected
WHERE list_contains($sources, source) AND record_id IS NOT NULL AND coalesce(species = $species, TRUE)
