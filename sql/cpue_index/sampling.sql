-- One row: whether the records are a survey's, and the count and effort that were used, defaults included.
SELECT
    $trips_kind = 'tows' AS survey,
    $count_sql AS count_sql,
    $effort_sql AS effort_sql
