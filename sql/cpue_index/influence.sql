-- One row per component, term and year: how far the year's mix of the term's levels moves its unstandardized rate.
WITH joint AS (
    SELECT
        by_columns,
        factor,
        year,
        sum(ln(nullif(on_index, 0))) AS log_influence
    FROM year_influences
    GROUP BY by_columns, factor, year
),

typical AS (
    SELECT
        by_columns,
        factor,
        100 * (exp(avg(abs(log_influence))) - 1) AS index_pct
    FROM joint
    GROUP BY by_columns, factor
)

SELECT
    by_columns,
    each_year.component,
    factor,
    each_year.year,
    each_year.influence,
    100 * (exp(avg(abs(ln(nullif(each_year.influence, 0)))) OVER one_term) - 1) AS overall_pct,
    typical.index_pct
FROM year_influences AS each_year
INNER JOIN typical USING (by_columns, factor)
WINDOW one_term AS (PARTITION BY by_columns, each_year.component, factor)
