"""The natural-mortality chapter."""
