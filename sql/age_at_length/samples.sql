-- One row per year and length bin that has aged fish: their number, and the trips or tows that they came from.
SELECT
    by_columns,
    year,
    length_mm,
    sum(count) AS fish,
    nullif(count(DISTINCT sample_id), 0) AS trips
FROM aged_fish
GROUP BY by_columns, year, length_mm
