-- One row per usable interview of the domain, with the catch that it stands for: zero without the species, and NULL
-- where that is unknown.
WITH joined AS (
    SELECT
        screened.carried_columns,
        screened.year,
        screened.wave,
        screened.region,
        screened.fleet,
        screened.area,
        screened.intercept_id,
        screened.stratum_id,
        screened.psu_id,
        screened.trip_weight,
        caught.catch_weight,
        caught.landed,
        caught.released,
        caught.landings_n,
        caught.discards_n,
        caught.landings_kg,
        caught.unweighed_n,
        caught.intercept_id IS NOT NULL AS has_species,
        catchless.year IS NULL AND unknown_catch.record_id IS NULL AS is_known
    FROM screened_intercepts AS screened
    LEFT JOIN species_catch AS caught ON screened.intercept_id = caught.intercept_id
    LEFT JOIN unknown_catch ON screened.intercept_id = unknown_catch.record_id
    LEFT JOIN catchless_waves AS catchless
        ON screened.year = catchless.year AND screened.wave IS NOT DISTINCT FROM catchless.wave
    WHERE screened.reason IS NULL
)

SELECT
    carried_columns,
    year,
    wave,
    region,
    fleet,
    area,
    intercept_id,
    stratum_id,
    coalesce(psu_id, 'interview ' || intercept_id) AS psu_key,
    psu_id IS NULL OR stratum_id IS NULL AS lacks_design,
    trip_weight,
    catch_weight,
    landed,
    released,
    has_species,
    CASE WHEN is_known THEN if(has_species, landings_n, 0) END AS landings_n,
    CASE WHEN is_known AND $has_discards THEN if(has_species, discards_n, 0) END AS discards_n,
    CASE WHEN is_known AND $has_weights THEN if(has_species, landings_kg, 0) END AS landings_kg,
    CASE WHEN $has_weights THEN unweighed_n END AS unweighed_n
FROM joined
