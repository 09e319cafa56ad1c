"""The ageing-error chapter."""
