"""Length and age compositions of a fishery, weighted by trip catch and by landings."""
