-- One row per year, length bin and age that has fish: their number.
-- Stored as a table: it is small, and several results read it.
SELECT
    by_columns,
    year,
    length_mm,
    age,
    sum(count) AS fish
FROM aged_fish
GROUP BY by_columns, year, length_mm, age
