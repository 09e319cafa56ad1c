-- One row: whether the readings name no business. They are then a laboratory's check of itself, and public.
SELECT count(vessel) + count(dealer) = 0 AS is_anonymous
FROM input_readings
