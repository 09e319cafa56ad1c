"""The proxy discards' share of a paper."""
