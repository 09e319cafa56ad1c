"""Turns columns of text into ids, labels, numbers and dates: checks every value, and gives the SQL that reads it.

The SQL does only the cleaning that the data at hand need, because analyses read staging views many times over.
"""
