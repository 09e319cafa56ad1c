"""The survey mortality chapter."""
