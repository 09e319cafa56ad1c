"""Stratified mean catch per tow from a trawl survey."""
