"""Recreational discards for years without reliable reports, from the discard rates of another survey."""
