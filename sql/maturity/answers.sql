-- One row per value that the condition gives, before it is taken for true or false.
SELECT DISTINCT $mature AS answer
FROM input_fish
