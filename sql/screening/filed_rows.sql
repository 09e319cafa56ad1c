-- One row if the source has several files: the SELECT of its staged rows, each with its file.
SELECT query
FROM meta.located
WHERE source = $source AND (SELECT count(*) FROM meta.files WHERE meta.files.source = $source) > 1
