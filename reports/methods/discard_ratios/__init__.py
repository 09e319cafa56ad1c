"""The discard ratios' share of a paper."""
