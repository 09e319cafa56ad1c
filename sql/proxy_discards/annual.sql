-- One row per year: the target's discards, a proxy before reliable_from and as reported from then on.
-- Stored as a table: it is small, and several steps read it.
WITH chosen AS (
    SELECT
        by_columns,
        year,
        value AS proxy,
        cv AS proxy_cv
    FROM proxies
    WHERE approach = $approach
)

SELECT
    by_columns,
    year,
    landings,
    if(year < $reliable_from, proxy, discards) AS value,
    if(year < $reliable_from, proxy_cv, sqrt(discards_var) / nullif(discards, 0)) AS cv,
    if(year < $reliable_from, 'proxy', 'reported') AS source,
    if(year < $reliable_from, proxy, discards) * CAST($discard_mortality AS DOUBLE) AS dead_discards,
    sqrt(landings_var) / nullif(landings, 0) AS landings_cv
FROM target_years
LEFT JOIN chosen USING (by_columns, year)
