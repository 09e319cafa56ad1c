"""Turns the files of a source into raw.NAME and staging.NAME. loader.py lists the stages in order."""
