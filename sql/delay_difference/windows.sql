-- One row per first year of the Fox curve (the one used, the catch's, the surveys'): the last year's status under it.
SELECT
    (SELECT max(catch_years.year) FROM catch_years) AS year,
    first_year,
    used,
    msy_mt,
    bmsy_mt,
    fmsy,
    b_ratio,
    f_ratio,
    b_ratio < $overfished_below AS overfished,
    f_ratio > 1 AS overfishing
FROM fox_fits
