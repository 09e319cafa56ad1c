-- One row: how long the longest fish are, and the length and weight of the usual weighed one.
SELECT
    quantile_disc(length_mm, 0.99) AS longest,
    median(length_mm) FILTER (weight_kg > 0) AS length,
    median(weight_kg) FILTER (weight_kg > 0) AS weight
FROM fish
WHERE length_mm > 0 AND length_mm < 9999 AND count > 0
