"""The growth chapter."""
