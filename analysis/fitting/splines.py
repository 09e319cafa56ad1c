"""The columns that stand for a covariate in a model: a straight line, or a natural cubic spline."""

import numpy as np
from scipy.linalg import null_space

from fishhouse.analysis.fitting.design import Floats


class Curve:
    """Spans what R's ns(values, df) spans. Each column has a mean of 0 and a variance of 1 over `values`.

    Inner knots are at equally spaced quantiles. One that ties with the least or greatest value would bend nothing,
    and is dropped: `df` is what remains.
    """

    def __init__(self, values: Floats, df: int) -> None:
        self.low, self.high = values.min(), values.max()
        knots = np.quantile(values, np.arange(1, df) / df)
        knots = knots[(knots > self.low) & (knots < self.high)]
        self.knots = knots[np.arange(len(knots)) - np.searchsorted(knots, knots) < 3]  # a fourth would break the curve
        self.df = len(self.knots) + 1
        columns = self._unscaled(values)
        self._centre, self._spread = columns.mean(axis=0), columns.std(axis=0).clip(1e-8)

    def __call__(self, values: Floats) -> Floats:
        """A row for each value, which must lie within the range of those that made the curve."""
        return (self._unscaled(values) - self._centre) / self._spread

    def _unscaled(self, values: Floats) -> Floats:
        span = (self.high - self.low) or 1
        along = (values - self.low) / span
        if self.df == 1:
            return along[:, None]
        from scipy.interpolate import BSpline  # slow to import, and most indices have no spline

        knots = np.r_[np.zeros(4), (self.knots - self.low) / span, np.ones(4)]
        cubics = np.eye(len(knots) - 4)[:, 1:]  # the model has its intercept already
        bends = BSpline(knots, cubics, 3)([0, 1], nu=2)
        straight_at_ends = null_space(bends / np.abs(bends).max(axis=1, keepdims=True))
        return BSpline(knots, cubics @ straight_at_ends, 3)(along)
