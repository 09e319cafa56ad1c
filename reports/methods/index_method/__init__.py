"""The index method chapter."""
