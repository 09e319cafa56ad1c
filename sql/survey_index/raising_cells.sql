-- One row per tow, catch part and sex that has a catch record or a measured fish: the cell in which it is raised.
-- Parts are kept apart where the catch has parts and some fish are of one. So, within a part, are the sexes.
-- Stored as a table: it takes a pass over every measured fish.
WITH stacked AS (
    SELECT
        tow_id,
        catch_part,
        sex,
        TRUE AS is_caught
    FROM input_catch
    WHERE species = $species AND $lengths IS NOT NULL
    UNION
    SELECT
        tow_id,
        catch_part,
        sex,
        FALSE AS is_caught
    FROM checked_lengths
    WHERE length_fault IS NULL
),

parts AS (
    SELECT
        tow_id,
        coalesce(catch_part, '') AS part_code,
        coalesce(sex, '') AS sex_code,
        is_caught,
        bool_or(is_caught) OVER one_part AND NOT bool_and(is_caught) OVER one_part AS part_meets
    FROM stacked
    WINDOW one_part AS (PARTITION BY tow_id, catch_part)
),

parted AS (
    SELECT
        tow_id,
        part_code,
        sex_code,
        is_caught,
        part_meets,
        count(DISTINCT part_code) FILTER (is_caught) OVER one_tow > 1 AS has_parts,
        bool_or(part_meets) OVER one_tow AND bool_or(is_caught AND part_code <> '') OVER one_tow AS is_by_part,
        CASE WHEN is_by_part THEN part_code ELSE '' END AS part
    FROM parts
    WINDOW one_tow AS (PARTITION BY tow_id)
),

sexes AS (
    SELECT
        tow_id,
        part_code,
        sex_code,
        is_caught,
        part,
        is_by_part AND NOT part_meets AS lacks_part,
        has_parts AND NOT is_by_part AS pools_parts,
        is_caught AND NOT regexp_full_match(sex_code, $unsexed) AS is_sexed_catch,
        bool_or(is_caught) OVER one_sex AND NOT bool_and(is_caught) OVER one_sex AS sex_meets
    FROM parted
    WINDOW one_sex AS (PARTITION BY tow_id, part, sex_code)
),

sexed AS (
    SELECT
        tow_id,
        part_code,
        sex_code,
        is_caught,
        part,
        lacks_part,
        pools_parts,
        sex_meets,
        count(DISTINCT sex_code) FILTER (is_sexed_catch) OVER one_part > 1 AS has_sexes,
        bool_or(sex_meets) OVER one_part AND bool_or(is_sexed_catch) OVER one_part AS is_by_sex
    FROM sexes
    WINDOW one_part AS (PARTITION BY tow_id, part)
)

SELECT
    tow_id,
    part_code,
    sex_code,
    is_caught,
    part || chr(9) || CASE WHEN is_by_sex THEN sex_code ELSE '' END AS cell,
    CASE WHEN pools_parts THEN 'size category' WHEN has_sexes AND NOT is_by_sex THEN 'sex' END AS pooled_over,
    CASE
        WHEN lacks_part THEN 'no catch record for its part of the catch'
        WHEN is_by_sex AND NOT sex_meets THEN 'no catch record for its sex'
    END AS cell_fault
FROM sexed
