-- One row per cell, key and length class that the key covers: the class's share of the cell's covered fish.
SELECT
    cell_id,
    key_id,
    length_mm,
    sum(fish) OVER (PARTITION BY cell_id) AS covered_fish,
    fish / covered_fish AS share
FROM cell_classes
SEMI JOIN probabilities USING (key_id, length_mm)
