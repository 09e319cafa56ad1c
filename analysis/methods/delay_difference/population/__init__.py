"""The population model and its fit: pure functions of arrays."""
