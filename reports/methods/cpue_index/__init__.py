"""The standardized catch rate chapter."""
