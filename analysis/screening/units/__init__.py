"""Finds the parts of the data that are in another unit than the rest."""
