-- One row per catch row that meets a record, with where and when that record is from.
SELECT
    records.record_columns,
    catch.catch_columns
FROM catch
INNER JOIN records USING (id_columns)
