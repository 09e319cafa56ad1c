"""Numerics that several methods share. Pure functions of arrays: no database and no settings."""
