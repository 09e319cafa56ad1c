-- One row: the SELECT of an input or of a project's view, as it was bound.
SELECT query
FROM meta.steps
WHERE schema_name = $schema AND table_name = $name
