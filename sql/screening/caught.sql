-- One row per id in a catch input: its records, and what those of the species say.
SELECT
    $id_column AS record_id,
    count(*) AS catch_rows,
    count(*) FILTER (species = $species) AS own_rows,
    count(species) < count(*) AS has_unnamed,
    bool_and($is_none) FILTER (species = $species) AS is_none,
    bool_or($is_negative) FILTER (species = $species) AS is_negative
FROM catch
WHERE $id_column IS NOT NULL
GROUP BY $id_column
