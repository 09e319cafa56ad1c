"""The total catch chapter."""
