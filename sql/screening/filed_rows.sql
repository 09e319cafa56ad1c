-- One row if the source has several files: the SELECT of its staged rows, each with its file.
SELECT query
FROM meta.located
INNER JOIN meta.files USING (source)
WHERE source = $source
GROUP BY query
HAVING count(*) > 1
