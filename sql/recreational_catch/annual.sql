-- One row per year with an interview in the domain: the estimates. As a series, it is the landed weight in tonnes.
SELECT
    by_columns,
    year,
    estimate_columns,
    landings_kg / 1000 AS value,
    landings_kg_pse / 100 AS cv,
    is_partial OR coalesce(unweighed_pct >= $slight_pct, FALSE) AS lower_bound
FROM estimates
WHERE scope = 'group'
