"""Commercial landings by year and by state, gear or any other column."""
