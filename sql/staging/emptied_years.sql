-- One row per year that a source received rows of and kept none. received and kept have the year of each row.
SELECT year FROM received
WHERE year BETWEEN 1800 AND 2200
EXCEPT
SELECT year FROM kept
