"""The age-at-length chapter."""
