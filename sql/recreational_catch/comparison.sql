-- One row per year and measure that the previous series has too: both estimates, and the change.
WITH previous_rows AS (
    SELECT
        compared_columns,
        CAST(year AS INTEGER) AS year,
        unnest(['landings_n', 'discards_n', 'landings_kg', 'angler_trips']) AS measure,
        unnest($previous_values) AS amount
    FROM input_previous
    WHERE coalesce($previous_species = $species, TRUE)
),

earlier AS (
    SELECT
        compared_columns,
        year,
        measure,
        sum(amount) AS previous
    FROM previous_rows
    GROUP BY compared_columns, year, measure
    HAVING count(*) FILTER (amount >= 0) = count(*)
),

latest AS (
    SELECT
        compared_columns,
        year,
        unnest(['landings_n', 'discards_n', 'landings_kg', 'angler_trips']) AS measure,
        unnest([landings_n, discards_n, landings_kg, angler_trips]) AS estimate
    FROM estimates
    WHERE scope = $compared_scope
)

SELECT
    compared_columns,
    year,
    measure,
    estimate,
    previous,
    100 * (estimate / nullif(previous, 0) - 1) AS change_pct
FROM latest
INNER JOIN earlier USING (compared_columns, year, measure)
