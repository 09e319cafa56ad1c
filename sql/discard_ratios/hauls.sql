-- One row per haul: its records added up. One unusable record makes the whole haul unusable.
-- The kept weight of all species is counted once, however many of the haul's records repeat it.
WITH summed AS (
    SELECT
        carried_columns,
        year,
        half,
        trip_class,
        trip_id,
        haul_key,
        vessel,
        target,
        count(*) AS records,
        sum(kept_lb) AS kept_lb,
        sum(greatest(kept_lb, 0)) AS landed_lb,
        sum(discarded_lb) AS discarded_lb,
        CASE $kept_all_from
            WHEN 'column' THEN CASE WHEN min(kept_all_lb) = max(kept_all_lb) THEN min(kept_all_lb) END
            WHEN 'records' THEN CASE WHEN bool_and(coalesce(record_kept_lb >= 0, FALSE)) THEN sum(record_kept_lb) END
        END AS recorded_kept_all_lb,
        min(reason) AS record_reason
    FROM screened_records
    GROUP BY carried_columns, year, half, trip_class, trip_id, haul_key, vessel, target
)

SELECT
    carried_columns,
    year,
    half,
    trip_class,
    trip_id,
    haul_key,
    vessel,
    target,
    records,
    kept_lb,
    landed_lb,
    discarded_lb,
    CASE WHEN recorded_kept_all_lb >= 0 THEN recorded_kept_all_lb END AS kept_all_lb,
    CASE
        WHEN record_reason IS NOT NULL THEN record_reason
        WHEN $estimator = 'kept_all' AND (recorded_kept_all_lb >= 0) IS NOT TRUE
            THEN 'haul whose kept weight of all species is blank, negative or inconsistent'
    END AS reason
FROM summed
