"""The sum of landings, discards and other removals."""
