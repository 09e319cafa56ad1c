-- One row: the values of a column that are all nines, and the largest of the others.
SELECT
    count(*) FILTER (list_contains($codes, $amount)) AS n_nines,
    count(*) FILTER (NOT list_contains($codes, $amount)) AS n_others,
    max($amount) FILTER (NOT list_contains($codes, $amount)) AS next_largest
FROM records
WHERE $amount > 0 AND $amount <= $largest
