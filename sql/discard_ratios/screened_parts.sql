-- One row per part of a trip: its hauls that share a cell, a target and the reason, if any, to leave them out.
-- Stored as a table: it is the only pass over the hauls.
SELECT
    carried_columns,
    year,
    half,
    trip_class,
    trip_id,
    vessel,
    target,
    reason,
    CAST(sum(records) AS BIGINT) AS records,
    count(*) FILTER (kept_lb + discarded_lb > 0) AS hauls,
    sum(kept_lb) AS kept_lb,
    sum(landed_lb) AS landed_lb,
    sum(discarded_lb) AS discarded_lb,
    CASE WHEN count(kept_all_lb) = count(*) THEN sum(kept_all_lb) END AS kept_all_lb
FROM hauls
GROUP BY carried_columns, year, half, trip_class, trip_id, vessel, target, reason
