"""Conditional age-at-length: the ages of the fish in each length bin."""
