-- One row: the kinds of the inputs. That of the catch is NULL if the trips hold their own counts.
SELECT
    CAST($trips_kind AS VARCHAR) AS trips_kind,
    CAST($catch_kind AS VARCHAR) AS catch_kind
