"""The maturity chapter."""
