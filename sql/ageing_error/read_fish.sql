-- One row per fish whose readings are used, with the business that it came from.
WITH usable AS (
    SELECT texts
    FROM screened_readings
    WHERE reason IS NULL
)

SELECT
    by_columns,
    vessel,
    dealer
FROM written_fish
SEMI JOIN usable USING (texts)
