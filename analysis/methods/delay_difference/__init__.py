"""A delay-difference model of a stock, fitted to its catch and surveys."""
