-- One row per component and year of its span. A year that it skips or leaves blank is unknown, not zero.
WITH spanned AS (
    SELECT
        by_columns,
        name,
        CAST(unnest(generate_series(first_year, last_year)) AS INTEGER) AS year
    FROM component_spans
)

SELECT
    by_columns,
    year,
    name,
    value,
    cv,
    coalesce(lower_bound, FALSE) AS lower_bound
FROM spanned
LEFT JOIN input_components USING (by_columns, name, year)
