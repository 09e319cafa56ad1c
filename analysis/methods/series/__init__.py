"""A user's own series, to be tabled and plotted."""
