-- One row per fish: its readings as they were written, in the order of the readers.
SELECT
    by_columns,
    vessel,
    dealer,
    list_transform($reader_texts, LAMBDA reading: nullif(trim(reading), '')) AS texts
FROM input_readings
