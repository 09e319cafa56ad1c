"""The survey index chapter."""
