"""Maximum likelihood for lengths that are normal about a curve, and seen only above a size limit.

The method is that of McGarvey and Fowler (2002) and Diaz et al. (2004). Fish that share an age and a limit enter
through their number, mean and sum of squares, which gives the same likelihood as the single records.
"""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from scipy.special import log_ndtr

from fishhouse.analysis.methods.growth.curves import Array, Curve, Means, Start
from fishhouse.analysis.methods.growth.fit import WORST_CONDITION, Fit, best_of, require_enough, thinned

Scatter = Literal["sd", "cv"]
LOG_ROOT_2_PI = 0.5 * np.log(2 * np.pi)
MOST_STEPS = 200
AGE_CLASSES = 200
MANY_AGES = 5 * AGE_CLASSES
DAMPINGS = (0, *np.geomspace(1e-6, 1e6, 25))
VAGUEST = 10
SETTLED = 1e-9
"""Converged: a further Newton step would gain less than about this in log likelihood, for each thousand fish."""


@dataclass(frozen=True)
class Likelihood:
    """Its parameters are the curve's and then the SD or CV. A `limit` is NaN where there was none."""

    curve: Curve
    means: Means
    squares: Array
    limit: Array
    scatter: Scatter

    def pooled(self) -> "Likelihood":
        """Neighbouring ages taken together, which is close enough to find the peaks on."""
        x, y, fish = self.means.x, self.means.y, self.means.fish
        keys = np.column_stack(
            [np.round(AGE_CLASSES * np.sqrt(x / x.max())), np.nan_to_num(self.limit, nan=-1).round()]
        )
        _, first, cell = np.unique(keys, axis=0, return_index=True, return_inverse=True)
        n = np.bincount(cell, fish).astype(float)
        age, length = (np.bincount(cell, fish * values) / n for values in (x, y))
        squares = np.bincount(cell, self.squares + fish * (y - length[cell]) ** 2).astype(float)
        return replace(self, means=Means(age, length, n), squares=squares, limit=self.limit[first])

    def moments(self, estimates: Array) -> tuple[Array, Array]:
        mean = self.curve.at(self.means.x, estimates[..., :-1])
        return mean, estimates[..., -1:] * (mean if self.scatter == "cv" else np.ones_like(mean))

    def squares_about(self, mean: Array) -> Array:
        return self.squares + self.means.fish * (self.means.y - mean) ** 2

    def loss(self, estimates: Array) -> float:
        """The negative log likelihood. It is NaN where a standard deviation is not positive."""
        mean, sd = self.moments(estimates)
        kept = np.where(np.isnan(self.limit), 0, log_ndtr((mean - self.limit) / sd))
        return float(self.means.fish @ (LOG_ROOT_2_PI + np.log(sd) + kept) + self.squares_about(mean) @ sd**-2 / 2)

    def gradients(self, estimates: Array) -> Array:
        """A row for each row of estimates."""
        mean, sd = self.moments(estimates)
        fish, z = self.means.fish, np.nan_to_num((mean - self.limit) / sd)
        hazard = np.where(np.isnan(self.limit), 0, np.exp(-(z**2) / 2 - LOG_ROOT_2_PI - log_ndtr(z)))
        by_mean = fish * ((mean - self.means.y) / sd + hazard) / sd
        by_log_sd = fish * (1 - hazard * z) - self.squares_about(mean) / sd**2
        if self.scatter == "cv":
            by_mean += by_log_sd / mean
        by_curve = by_mean[:, None] @ self.curve.derivatives(self.means.x, estimates[:, :-1])
        return np.column_stack([by_curve[:, 0], by_log_sd.sum(axis=1) / estimates[:, -1]])

    def scales(self, estimates: Array) -> Array:
        """Roughly each parameter's standard error if the others were known."""
        fish, (_, sd) = self.means.fish, self.moments(estimates)
        information = (fish / sd**2) @ self.curve.derivatives(self.means.x, estimates[:-1]) ** 2
        return np.append(information, 2 * fish.sum() / estimates[-1] ** 2) ** -0.5

    def slopes(self, estimates: Array, scales: Array) -> tuple[Array, Array]:
        """In units of `scales`: the gradient, and the observed information by central differences of it."""
        step, size = 1e-3, len(estimates)
        points = estimates + np.vstack([np.zeros(size), np.diag(step * scales), np.diag(-step * scales)])
        batches = points[:, None] if len(self.means.x) > MANY_AGES else [points]  # together is quicker, but takes room
        gradients = np.vstack([self.gradients(batch) for batch in batches]) * scales
        information = (gradients[1:-size] - gradients[-size:]) / (2 * step)
        return gradients[0], (information + information.T) / 2


def fit_truncated(curve: Curve, means: Means, squares: Array, limit: Array, scatter: Scatter) -> Fit:
    """The best fit from all starts. Its last estimate is the SD or CV. `squares` are about each of the means."""
    require_enough(curve, means)
    likelihood = Likelihood(curve, means, squares, limit, scatter)
    with np.errstate(all="ignore"):
        starts = [*curve.starts(thinned(means)), _cautious_start(curve, means)]
        rough = likelihood.pooled() if len(means.x) > MANY_AGES else likelihood
        fits = [fit for start in starts if (fit := _maximised(rough, _with_scatter(rough, start)))]
        if rough is not likelihood:
            peaks = {round(fit.aic, 2): fit.estimates for fit in fits}
            fits = [fit for peak in peaks.values() if (fit := _maximised(likelihood, peak))]
    return best_of(curve, fits)


def _cautious_start(curve: Curve, means: Means) -> Start:
    """A curve that is positive at every age, as a constant CV needs, and that owes nothing to the youngest fish."""
    k = 3 / means.x.max()
    return (thinned(means, 10).y.max() * 1.1, k, -0.15 / k, 0.0)[: len(curve.parameters)]


def _with_scatter(likelihood: Likelihood, start: Start) -> Array:
    mean, unit_sd = likelihood.moments(np.r_[start, 1.0])
    return np.r_[start, np.sqrt(likelihood.squares_about(mean) @ unit_sd**-2 / likelihood.means.fish.sum())]


def _maximised(likelihood: Likelihood, estimates: Array) -> Fit | None:
    """Newton's method, damped until a step gains. None unless it ends where the data tell the parameters apart."""
    loss, settled = likelihood.loss(estimates), SETTLED * max(likelihood.means.fish.sum() / 1000, 1)
    for _ in range(MOST_STEPS):
        scales = likelihood.scales(estimates)
        gradient, information = likelihood.slopes(estimates, scales)
        if not (np.isfinite(loss) and np.isfinite(information).all()):
            return None
        strengths, directions = np.linalg.eigh(information)
        pull = directions.T @ gradient
        if pull**2 @ (1 / np.abs(strengths)) < settled:
            covariance = (directions / strengths) @ directions.T * np.outer(scales, scales)
            is_peak = strengths[0] * WORST_CONDITION > strengths[-1] > 0
            # A curve that has become a step matches the youngest fish with any k at all.
            is_felt = (scales < VAGUEST * np.maximum(np.abs(estimates), 1)).all()
            return _fit(likelihood, estimates, covariance, loss) if is_peak and is_felt else None
        for damping in DAMPINGS:
            trial = estimates - scales * (directions @ (pull / (np.abs(strengths) + damping)))
            if (trial_loss := likelihood.loss(trial)) < loss:
                estimates, loss = trial, trial_loss
                break
        else:
            return None
    return None


def _fit(likelihood: Likelihood, estimates: Array, covariance: Array, loss: float) -> Fit:
    """The residual variance is the model's own, averaged over the fish."""
    fish, (_, sd) = likelihood.means.fish, likelihood.moments(estimates)
    variance, df = float(np.average(sd**2, weights=fish)), float(fish.sum()) - len(likelihood.curve.parameters)
    return Fit(estimates, covariance / variance, variance * df, df, aic=2 * loss + 2 * len(estimates))
