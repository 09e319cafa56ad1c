-- One row per column and form that its values take. The forms decide its type, and how much cleaning it needs.
-- cells has a row per column and distinct cell: the cell as read, its value once trimmed, whether that is a
-- missing-value code, and the number of rows that hold it.
WITH classified AS (
    SELECT
        header,
        cell,
        value,
        n,
        CASE
            WHEN is_missing THEN 'missing'
            WHEN regexp_full_match(value, '0|[1-9][0-9]{0,17}') THEN 'whole'
            WHEN regexp_full_match(value, '[-+]?[0-9]{1,18}') THEN 'padded'  -- with zeros or a sign
            WHEN regexp_full_match(value, '[0-9]{1,18}\.0+') THEN 'point_zero'
            WHEN regexp_full_match(value, '[-+]?([0-9]+\.[0-9]*|\.[0-9]+)') THEN 'decimal'
            WHEN regexp_full_match(value, '[-+]?[0-9]+') THEN 'long'  -- more digits than a number can keep
            WHEN regexp_full_match(value, '[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)[eE][-+]?[0-9]{1,2}') THEN 'exponent'
            WHEN regexp_full_match(value, '[-+\x{2212}]?[0-9.,''\x{2019} ]*[0-9]([eE][-+]?[0-9]+)?') THEN 'marked'
            WHEN regexp_full_match(value, '\d{4}-\d\d-\d\d') AND try_cast(value AS DATE) IS NOT NULL THEN 'day'
            WHEN
                regexp_full_match(value, '\d{4}-\d\d-\d\d[ T][0-9:.]{5,15}Z?')
                AND try_cast(value AS TIMESTAMP) IS NOT NULL THEN 'moment'
            WHEN value IN ('#DIV/0!', '#NAME?', '#NULL!', '#NUM!', '#REF!', '#SPILL!', '#VALUE!') THEN 'error'
            WHEN contains(value, '|') THEN 'barred'  -- holds the character that joins the parts of a key
            ELSE 'text'
        END AS form
    FROM cells
    WHERE cell IS NOT NULL
)

SELECT
    header,
    form,
    sum(n) AS n,
    bool_or(cell <> value) AS needs_trimming,
    -- Values in one case, with single spaces, cannot be spellings of each other.
    bool_and(if(form IN ('text', 'barred'), NOT regexp_matches(value, '[^ -`|]|  '), TRUE)) AS is_upper,
    list(cell ORDER BY cell) FILTER (WHERE form = 'missing') AS missing_cells
FROM classified
GROUP BY header, form
