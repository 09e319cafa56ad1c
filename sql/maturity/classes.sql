-- One row per class, named by its centre (x), from the least to the greatest of all groups. Ages start at 0.
-- Stored as a table: it is small, and takes a pass over every fish.
WITH binned AS (
    SELECT
        by_columns,
        CAST(floor(x / width + 0.5) AS INTEGER) AS class,
        sum(count) AS fish,
        sum(count) FILTER (is_mature) AS mature_fish
    FROM used_fish
    CROSS JOIN class_width
    GROUP BY by_columns, class
),

every_class AS (
    SELECT unnest(range(if($against = 'age', 0, min(class)), max(class) + 1)) AS class
    FROM binned
)

SELECT
    by_columns,
    CAST(class * width AS DOUBLE) AS x,
    coalesce(binned.fish, 0) AS fish,
    coalesce(binned.mature_fish, 0) AS mature_fish
FROM samples
CROSS JOIN every_class
CROSS JOIN class_width
LEFT JOIN binned USING (by_columns, class)
