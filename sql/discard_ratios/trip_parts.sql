-- One row per usable part of a trip, in the size class of the whole trip.
WITH sized AS (
    SELECT
        carried_columns,
        year,
        half,
        trip_class AS given_trip_class,
        trip_id,
        vessel,
        target,
        records,
        hauls,
        kept_lb,
        discarded_lb,
        kept_all_lb,
        if($size_split_hauls = 'all', whole_kept_lb, observed_kept_lb) AS trip_kept_lb
    FROM screened_parts
    INNER JOIN trip_weights USING (species_columns, year, trip_id)
    WHERE reason IS NULL
)

SELECT
    carried_columns,
    year,
    half,
    CASE
        WHEN $size_split_lb IS NULL THEN given_trip_class
        WHEN trip_kept_lb <= $size_split_lb THEN 'small'
        ELSE 'large'
    END AS trip_class,
    trip_id,
    vessel,
    target,
    records,
    hauls,
    kept_lb,
    discarded_lb,
    kept_all_lb,
    trip_kept_lb
FROM sized
