-- One row per year: the weight per fish of a catch over the cubed length of the fish measured in it, in logs.
WITH weighed AS (
    SELECT
        year,
        $id_column AS record_id,
        sum($weight) / sum($number) AS fish_kg
    FROM dated
    WHERE species = $species AND $weight > 0 AND $number > 0 AND year IS NOT NULL
    GROUP BY year, record_id
),

measured AS (
    SELECT
        $id_column AS record_id,
        sum(count * length_mm ** 3) / sum(count) AS cubed_mm
    FROM fish
    WHERE count > 0 AND length_mm > 0 AND length_mm < 9999
    GROUP BY record_id
)

SELECT
    year,
    median(ln(fish_kg / cubed_mm)) AS mean
FROM weighed
INNER JOIN measured USING (record_id)
GROUP BY year
HAVING count(*) >= $fewest_records
