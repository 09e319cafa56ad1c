"""Standardized catch rates from logbooks, by the delta method of Lo et al. (1992)."""
