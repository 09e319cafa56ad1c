-- One row per set of readings that lie further apart than any method of ageing would put them.
SELECT
    by_columns,
    ages,
    fish
FROM used_readings
WHERE list_max(ages) > 4 * list_min(ages) + 10
