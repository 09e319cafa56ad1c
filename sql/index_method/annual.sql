-- One row per year with both a catch and an index: relative fishing mortality and the replacement ratio.
-- Stored as a table: it is small, and most steps read it.
WITH windowed AS (
    SELECT
        year,
        catch_mt,
        index,
        avg(index) OVER centred AS smoothed_index,  -- over the years that have one, so shorter at the ends
        CASE WHEN count(index) OVER previous = $lags THEN avg(index) OVER previous END AS previous_index
    FROM series
    WINDOW
        centred AS (ORDER BY year ROWS BETWEEN $half_window PRECEDING AND $half_window FOLLOWING),
        previous AS (ORDER BY year ROWS BETWEEN $lags PRECEDING AND 1 PRECEDING)
)

SELECT
    year,
    catch_mt / 1000 / nullif(smoothed_index, 0) AS relative_f,
    index / nullif(previous_index, 0) AS replacement_ratio,
    catch_mt,
    index,
    smoothed_index
FROM windowed
WHERE catch_mt IS NOT NULL AND index IS NOT NULL
