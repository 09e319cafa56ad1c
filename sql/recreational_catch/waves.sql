-- One row per year and wave with an interview in the domain: the size of the sample.
SELECT
    year,
    wave,
    count(DISTINCT row(stratum_id, psu_key)) AS psus,
    CAST(sum(interviews) AS BIGINT) AS interviews,
    CAST(sum(positive_interviews) AS BIGINT) AS positive_interviews
FROM psu_totals
GROUP BY year, wave
