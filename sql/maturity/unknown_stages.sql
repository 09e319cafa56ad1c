-- One row per value that the condition read and that stands for "not known", among the fish that it gave an answer.
WITH stages AS (
    SELECT DISTINCT unnest(stages_read) AS stage
    FROM used_fish
)

SELECT stage
FROM stages
WHERE regexp_full_match(lower(stage), 'u|unk|unknown|undetermined|unsexed|not (determined|examined|staged)|n/?a|\?|-9+')
