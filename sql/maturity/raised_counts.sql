-- One row, if any count is not a whole number: how many rows have such a count.
SELECT count(*) AS records
FROM used_fish
WHERE count != round(count)
HAVING count(*) > 0
