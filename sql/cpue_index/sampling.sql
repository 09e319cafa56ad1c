-- One row: whether the records are a survey's, and the count and effort that were used, defaults included.
SELECT
    $trips_kind = 'tows' AS survey,
    $used_count AS count_sql,
    $used_effort AS effort_sql
