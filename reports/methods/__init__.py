"""A package for each method: its share of a paper, and what it offers to a model. None imports another."""
