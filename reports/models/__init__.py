"""Updating an assessment model's own data file, leaving every other line as it was."""
