-- One row per interview that lists the species: its catch, and that catch expanded. A negative number is unknown.
-- Stored as a table: it is a small part of the catch of all species.
WITH listed AS (
    SELECT
        intercept_id,
        CASE WHEN catch_weight >= 0 THEN catch_weight END AS expansion,
        CASE WHEN landings_n >= 0 THEN landings_n END AS landed,
        CASE WHEN discards_n >= 0 THEN discards_n END AS released,
        CASE WHEN landings_kg >= 0 THEN landings_kg WHEN landings_n = 0 THEN 0 END AS landed_kg
    FROM input_catch
    WHERE species = $species
)

SELECT
    intercept_id,
    expansion AS catch_weight,
    landed,
    released,
    if(landed = 0, 0, expansion * landed) AS landings_n,
    if(released = 0, 0, expansion * released) AS discards_n,
    if(landed_kg = 0, 0, expansion * landed_kg) AS landings_kg,
    if(landed_kg = 0, expansion * landed, 0) AS unweighed_n
FROM listed
