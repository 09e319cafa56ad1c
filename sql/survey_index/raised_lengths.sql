-- One row per tow, quantity and length class: the part of the tow's catch that its measured fish put in that class.
WITH measured AS (
    SELECT
        tow_id,
        cell,
        length_class,
        sum(count) AS fish,
        fsum(count * length_mm ** $weight_exponent) AS bulk  -- in proportion to their weight
    FROM survey_fish
    WHERE input = 'lengths' AND reason IS NULL
    GROUP BY tow_id, cell, length_class
),

catches AS (
    SELECT
        tow_id,
        cell,
        quantity,
        sum(amount ORDER BY amount) AS cell_amount
    FROM catch_quantities
    INNER JOIN raising_cells USING (tow_id, part_code, sex_code)
    WHERE is_caught
    GROUP BY tow_id, cell, quantity
),

shares AS (
    SELECT
        tow_id,
        cell,
        length_class,
        fish / sum(fish) OVER (PARTITION BY tow_id, cell) AS number_share,
        bulk / sum(bulk) OVER (PARTITION BY tow_id, cell) AS weight_share
    FROM measured
)

SELECT
    tow_id,
    quantity,
    length_class,
    sum(cell_amount * CASE quantity WHEN 'number' THEN number_share ELSE weight_share END) AS raised_amount
FROM shares
INNER JOIN catches USING (tow_id, cell)
GROUP BY tow_id, quantity, length_class
