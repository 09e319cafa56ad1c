-- One row per tow with a catch record of the species. Sexes and parts add up; if any is blank, so is the sum.
WITH records AS (
    SELECT
        tow_id,
        CASE $measure WHEN 'number' THEN number ELSE weight_kg END AS amount
    FROM input_catch
    WHERE species = $species
)

SELECT
    tow_id,
    count(*) AS records,
    CASE WHEN count(amount) = count(*) THEN sum(amount) END AS recorded_catch,
    min(amount) < 0 AS is_negative
FROM records
GROUP BY tow_id
