"""Growth curves and the length-weight relation, by least squares or, under size limits, by maximum likelihood."""
