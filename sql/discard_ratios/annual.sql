-- One row per year with landings: the discards of the cells that have a ratio, and whether that is all of them.
-- Stored as a table: it is small, rests on many steps, and other analyses read it.
WITH landed_years AS (
    SELECT DISTINCT
        by_columns,
        year
    FROM screened_landings
    WHERE year IS NOT NULL
),

totals AS (
    SELECT
        by_columns,
        year,
        sum(discards_mt) AS value,  -- cells without a ratio are in omissions, and make the year incomplete
        sum(landings_mt) AS landings_mt,
        100 * sum(if(source IN ('borrowed', 'average'), discards_mt, 0)) / nullif(sum(discards_mt), 0) AS imputed_pct,
        100 * sum(if(ratio IS NULL, landings_mt, 0)) / nullif(sum(landings_mt), 0) AS without_ratio_pct
    FROM cells
    GROUP BY by_columns, year
),

incomplete_years AS (
    SELECT DISTINCT
        by_columns,
        year,
        FALSE AS complete
    FROM omissions
),

estimates AS (
    SELECT
        by_columns,
        year,
        value,
        sqrt(variance) / nullif(value, 0) AS cv,
        coalesce(complete, value IS NOT NULL) AS complete,
        landings_mt,
        imputed_pct,
        without_ratio_pct
    FROM landed_years
    LEFT JOIN totals USING (by_columns, year)
    LEFT JOIN annual_variances USING (by_columns, year)
    LEFT JOIN incomplete_years USING (by_columns, year)
)

SELECT
    by_columns,
    year,
    value,
    cv,
    complete,
    landings_mt,
    imputed_pct,
    without_ratio_pct,
    value / exp(1.96 * sqrt(ln(1 + cv * cv))) AS lci,
    value * exp(1.96 * sqrt(ln(1 + cv * cv))) AS uci,
    value IS NOT NULL AND NOT complete AS lower_bound
FROM estimates
