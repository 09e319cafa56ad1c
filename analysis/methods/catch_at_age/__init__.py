"""Percent at age from lengths, by an age-length key and by an inverted growth curve."""
