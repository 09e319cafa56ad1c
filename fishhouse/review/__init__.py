"""The page on which an analyst checks a refresh. It is unmasked, and stands alone."""
