"""The chapter of a delay-difference assessment."""
