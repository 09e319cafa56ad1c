-- One row per year, measure and each of the three interviews that give the most of it.
-- Stored as a table: it takes a pass over every interview.
WITH floors AS (
    -- Three sampling units have an interview that gives this much, so the lesser interviews need not be ranked.
    SELECT
        by_columns,
        year,
        coalesce(max(most_landings_n, 3)[3], 0) AS least_landings_n,
        coalesce(max(most_discards_n, 3)[3], 0) AS least_discards_n
    FROM psu_totals
    GROUP BY by_columns, year
),

given AS (
    SELECT
        by_columns,
        year,
        intercept_id,
        wave,
        region,
        fleet,
        area,
        catch_weight,
        unnest(['landings', 'discards']) AS measure,
        unnest([landed, released]) AS fish,
        unnest([landings_n, discards_n]) AS estimate
    FROM interviews
    INNER JOIN floors USING (by_columns, year)
    WHERE has_species AND (landings_n >= least_landings_n OR discards_n >= least_discards_n)
),

largest AS (
    SELECT
        by_columns,
        year,
        measure,
        row_number() OVER (PARTITION BY by_columns, year, measure ORDER BY estimate DESC, intercept_id ASC) AS place,
        intercept_id,
        wave,
        region,
        fleet,
        area,
        fish,
        catch_weight,
        estimate
    FROM given
    WHERE estimate > 0
    QUALIFY place <= 3
),

totals AS (
    SELECT
        by_columns,
        year,
        unnest(['landings', 'discards']) AS measure,
        unnest([landings_n, discards_n]) AS total,
        is_partial
    FROM annual
),

compared AS (
    SELECT
        by_columns,
        year,
        measure,
        total,
        -- Part of a year is no yardstick.
        total / nullif(median(CASE WHEN NOT is_partial THEN total END) OVER neighbours, 0) AS spike_ratio
    FROM totals
    WINDOW neighbours AS (
        PARTITION BY by_columns, measure ORDER BY year RANGE BETWEEN 3 PRECEDING AND 3 FOLLOWING EXCLUDE CURRENT ROW
    )
)

SELECT
    by_columns,
    year,
    measure,
    place,
    intercept_id,
    wave,
    region,
    fleet,
    area,
    fish,
    catch_weight,
    estimate,
    100 * estimate / total AS share_pct,
    spike_ratio
FROM largest
INNER JOIN compared USING (by_columns, year, measure)
WHERE total > 0
