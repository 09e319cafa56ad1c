-- One row per year with trips that are small by their observed hauls and large by all that they kept.
SELECT
    year,
    count(*) AS trips
FROM trip_weights
WHERE observed_kept_lb <= $size_split_lb AND whole_kept_lb > $size_split_lb
GROUP BY year
