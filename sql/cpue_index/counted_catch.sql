-- One row per trip and species, with the catch as the setting count defines it. A tow's sexes and parts add up.
WITH parts AS NOT MATERIALIZED (
    SELECT
        trip_id,
        species,
        CAST($count AS DOUBLE) AS catch
    FROM input_catch
)

SELECT
    trip_id,
    species,
    catch
FROM parts
WHERE $catch_kind = 'trip_catch'
UNION ALL
SELECT
    trip_id,
    species,
    CASE
        WHEN min(catch) < 0 THEN min(catch)
        WHEN count(catch) = count(*) THEN fsum(catch)
    END AS catch
FROM parts
WHERE $catch_kind = 'tow_catch'
GROUP BY trip_id, species
