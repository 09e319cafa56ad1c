-- One row per used tow and quantity: its amount, and what it counts for in the stratified mean. Empty without lengths.
-- A tow whose other quantity than `measure` is blank counts for nothing in that one, just as in an index of it.
-- Stored as a table: several steps read it.
WITH quantities AS (
    SELECT unnest(['number', 'weight_kg']) AS quantity
),

recorded AS (
    SELECT
        tow_id,
        quantity,
        CASE WHEN count(amount) = count(*) AND min(amount) >= 0 THEN sum(amount ORDER BY amount) END AS recorded_amount,
        TRUE AS has_record
    FROM catch_quantities
    GROUP BY tow_id, quantity
),

amounts AS (
    SELECT
        by_columns,
        year,
        stratum,
        tow_id,
        quantity,
        CASE WHEN has_record THEN recorded_amount ELSE 0 END AS amount
    FROM zero_filled_tows
    CROSS JOIN quantities
    LEFT JOIN recorded USING (tow_id, quantity)
    WHERE $lengths IS NOT NULL
),

known_strata AS (
    SELECT
        by_columns,
        year,
        stratum,
        quantity,
        area_km2 / sum(area_km2) OVER (PARTITION BY by_columns, year, quantity) / count(*) AS tow_weight
    FROM amounts
    INNER JOIN design_strata USING (year, stratum)
    WHERE amount IS NOT NULL
    GROUP BY by_columns, year, stratum, quantity, area_km2
)

SELECT
    by_columns,
    year,
    stratum,
    tow_id,
    quantity,
    amount,
    CASE WHEN amount IS NOT NULL THEN tow_weight END AS tow_weight
FROM amounts
LEFT JOIN known_strata USING (by_columns, year, stratum, quantity)
