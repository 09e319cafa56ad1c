-- One row per reading that is a code for "unreadable": no possible age, or a usual code that no real age comes near.
WITH oldest AS (
    SELECT coalesce(max(age), 0) AS oldest_age
    FROM written_readings
    WHERE age <= 250 AND age NOT IN (77, 88, 98, 99)
)

SELECT DISTINCT reading
FROM written_readings
CROSS JOIN oldest
WHERE age NOT BETWEEN 0 AND 250 OR (age IN (77, 88, 98, 99) AND oldest_age < 0.7 * age)
