"""The catch at age chapter."""
