-- One row per usable trip with a position, and the south-west corner of its square.
WITH placed AS (
    SELECT
        by_columns,
        trip_number,
        vessel,
        effort,
        cpue,
        floor(round(latitude / $square_degrees, 9)) * $square_degrees AS south,
        floor(round(longitude / $square_degrees, 9)) * $square_degrees AS west
    FROM usable_trips
    WHERE abs(latitude) <= 90 AND abs(longitude) <= 360
)

SELECT
    by_columns,
    trip_number,
    vessel,
    -- The number says nothing of the place, so that a confidential square can be withheld whole.
    dense_rank() OVER (PARTITION BY by_columns ORDER BY south, west) AS square,
    south,
    west,
    effort,
    cpue
FROM placed
