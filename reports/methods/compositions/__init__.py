"""The chapter on length and age compositions."""
