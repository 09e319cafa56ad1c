"""Non-linear least squares, with the standard errors and correlations that R's nls gives.

Fish that share an x enter through their number and their mean, which gives the same estimates as the single records.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import least_squares

from fishhouse.analysis.methods.growth.curves import Array, Curve, Means, Start

POINTS_FOR_STARTS = 100
POINTS_FOR_SEARCH = 10_000
RELATIVE_OFFSET = 1e-3
"""Converged: a further step would move the estimates by less than about this share of a standard error."""
WORST_CONDITION = 1e7


class NoFit(Exception):
    """The curve cannot be estimated from these fish. The message is a clause that says why."""


@dataclass(frozen=True)
class Fit:
    """`unscaled` is the covariance of the estimates for a residual variance of 1."""

    estimates: Array
    unscaled: Array
    squares: float
    df: float
    aic: float

    @property
    def residual_se(self) -> float:
        return float(np.sqrt(self.squares / self.df))

    @property
    def se(self) -> Array:
        return self.residual_se * np.sqrt(np.diag(self.unscaled))

    @property
    def correlations(self) -> Array:
        spread = np.sqrt(np.diag(self.unscaled))
        return self.unscaled / np.outer(spread, spread)

    def ratio(self, top: int, bottom: int) -> tuple[float, float]:
        """One estimate over another, with its delta-method standard error."""
        ratio = self.estimates[top] / self.estimates[bottom]
        gradient = np.zeros(len(self.estimates))
        gradient[[top, bottom]] = np.array([1, -ratio]) / self.estimates[bottom]
        return ratio, self.residual_se * float(np.sqrt(gradient @ self.unscaled @ gradient))


def fit_curve(curve: Curve, means: Means, squares_within: float) -> Fit:
    """The best fit from all starts. `squares_within` is the sum of squares of the fish about their means."""
    require_enough(curve, means)
    with np.errstate(all="ignore"):
        starts: list[Start] = curve.starts(thinned(means))
        if len(means.x) > 2 * POINTS_FOR_SEARCH:
            starts = _searched(curve, means, starts, squares_within)
        return _best_from(curve, means, starts, squares_within)


def require_enough(curve: Curve, means: Means) -> None:
    needed = len(curve.parameters)
    if len(np.unique(means.x)) < needed or means.fish.sum() <= needed:
        raise NoFit(f"it needs more than {needed} fish, with at least {needed} different ages or lengths among them")


def best_of(curve: Curve, fits: list[Fit]) -> Fit:
    """The best of the fits that converged, among those that describe growth."""
    if not fits:
        raise NoFit("the fit did not converge, as when size hardly changes or rises in a straight line")
    if not (sound := [fit for fit in fits if _is_growth(curve, fit.estimates)]):
        raise NoFit("the sizes do not follow its shape, as they fall or rise ever faster")
    return min(sound, key=lambda fit: np.nan_to_num(fit.aic, nan=-np.inf))


def _is_growth(curve: Curve, estimates: Array) -> bool:
    return all(estimates[curve.parameters.index(name)] > 0 for name in curve.positive)


def _searched(curve: Curve, means: Means, starts: list[Start], within: float) -> list[Start]:
    """Where nearly every fish has an x of its own, the valleys are compared on pooled points, and the best is kept."""
    pooled = thinned(means, POINTS_FOR_SEARCH)
    within += float(means.fish @ means.y**2 - pooled.fish @ pooled.y**2)
    return [_best_from(curve, pooled, starts, within).estimates.tolist()]


def _best_from(curve: Curve, means: Means, starts: list[Start], within: float) -> Fit:
    ends = [_descend(curve, means, start) for start in starts]
    return best_of(curve, [fit for end in ends if end is not None and (fit := _converged(curve, means, end, within))])


def thinned(means: Means, points: int = POINTS_FOR_STARTS) -> Means:
    """Neighbours pooled into few points, which is close enough for a start."""
    order = np.argsort(means.x)
    edges = np.unique(np.linspace(0, len(order), points, endpoint=False).astype(int))
    fish, x, y = (np.add.reduceat((means.fish * values)[order], edges) for values in (1, means.x, means.y))
    return Means(x / fish, y / fish, fish)


def _residuals(curve: Curve, means: Means, estimates: Array) -> Array:
    return np.sqrt(means.fish) * (curve.predict(means.x, *estimates) - means.y)


def _jacobian(curve: Curve, means: Means, estimates: Array) -> Array:
    return np.sqrt(means.fish)[:, None] * curve.derivatives(means.x, estimates)


def _descend(curve: Curve, means: Means, start: Start) -> Array | None:
    if not np.isfinite(_residuals(curve, means, np.array(start))).all():
        return None
    return least_squares(
        lambda estimates: _residuals(curve, means, estimates),
        start,
        lambda estimates: _jacobian(curve, means, estimates),
        method="lm",
        x_scale="jac",
        ftol=1e-15,
        xtol=1e-14,
        gtol=1e-14,
        max_nfev=500,
    ).x


def _converged(curve: Curve, means: Means, estimates: Array, squares_within: float) -> Fit | None:
    """The fit at a point, if that is a minimum at which the data tell the parameters apart."""
    residuals, jacobian = _residuals(curve, means, estimates), _jacobian(curve, means, estimates)
    scale = np.linalg.norm(jacobian, axis=0)
    if not (np.isfinite(residuals).all() and np.isfinite(jacobian / scale).all()):
        return None
    directions, strengths, rotation = np.linalg.svd(jacobian / scale, full_matrices=False)
    squares, df = float(residuals @ residuals) + squares_within, float(means.fish.sum()) - len(estimates)
    rounding = 1e-7 * np.sqrt(means.fish @ means.y**2)  # all that can be asked of data without scatter
    settled = np.linalg.norm(directions.T @ residuals) <= max(RELATIVE_OFFSET * np.sqrt(squares / df), rounding)
    # A curve that has become a step matches the youngest fish with any k at all.
    felt = scale * np.maximum(np.abs(estimates), 1) > 10 * rounding
    if not (settled and felt.all() and strengths[0] < WORST_CONDITION * strengths[-1]):
        return None
    fish = df + len(estimates)  # AIC counts the variance as a parameter, and is NaN if there are no residuals
    aic = fish * (np.log(2 * np.pi * (squares or np.nan) / fish) + 1) + 2 * (len(estimates) + 1)
    return Fit(estimates, (rotation.T / strengths**2) @ rotation / np.outer(scale, scale), squares, df, aic)
