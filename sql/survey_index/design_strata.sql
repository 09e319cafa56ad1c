-- One row per year of the tows and stratum that is in the design then: one with a code and an area.
-- A row of the strata holds from its from_year until that stratum's next row.
-- Stored as a table: it is small, and most steps read it.
WITH years AS (
    SELECT DISTINCT year FROM input_tows
),

in_force AS (
    SELECT
        years.year,
        strata.stratum,
        strata.area_km2
    FROM years
    INNER JOIN input_strata AS strata ON years.year >= coalesce(strata.from_year, years.year)
    WHERE strata.stratum IS NOT NULL
    QUALIFY row_number() OVER (PARTITION BY years.year, strata.stratum ORDER BY strata.from_year DESC NULLS LAST) = 1
)

SELECT
    year,
    stratum,
    area_km2
FROM in_force
WHERE area_km2 > 0
