"""Growth curves and the length-weight relation, by non-linear least squares."""
