"""Drafts a project file from extracts, for the user to confirm."""
