-- One row per row of the species' catch whose interview is not among those given.
-- Stored as a table: it takes a pass over every interview.
SELECT intercept_id
FROM species_catch
ANTI JOIN given_intercepts USING (intercept_id)
