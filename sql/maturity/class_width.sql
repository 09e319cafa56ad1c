-- One row: the width of the classes in which the fish are shown. It is a year, or a round length that makes at most 30.
WITH widths AS (
    SELECT unnest([1, 2, 5, 10, 20, 50, 100, 200, 500]) AS width
),

span AS (
    SELECT max(greatest) - min(least) AS spanned
    FROM samples
)

SELECT min(width) AS width
FROM widths
CROSS JOIN span
WHERE $against = 'age' OR spanned <= 29 * width
