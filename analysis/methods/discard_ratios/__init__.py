"""Commercial discards: ratios from observed trips, applied to landings."""
