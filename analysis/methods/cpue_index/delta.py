"""From the two components' means to an index with its CV and limits (Lo et al. 1992). Each array is by year."""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from fishhouse.analysis.fitting.design import Floats, Mask

MOST_SERIES_TERMS = 2000


@dataclass(frozen=True)
class Estimate:
    value: Floats
    variance: Floats

    @property
    def cv(self) -> Floats:
        """NaN for a variance of 0, which comes of too few trips to see any scatter and not of certainty."""
        return np.where(self.variance > 0, np.sqrt(self.variance) / self.value, np.nan)


def probability(mean: Floats, variance: Floats, certain: Mask) -> Estimate:
    """The chance of a positive trip from its logit. It is 1, with no variance, in a `certain` year."""
    p = expit(mean)
    return Estimate(np.where(certain, 1, p), np.where(certain, 0, (p * (1 - p)) ** 2 * variance))


def lognormal_rate(u: Floats, v: Floats, s2: float, m: int) -> Estimate:
    """The unbiased mean of a lognormal rate whose log has the mean u, with variance v, and residual variance s2.

    With very few degrees of freedom m, the mean or its variance can come out negative, and is then NaN.
    """
    if m == 0:
        return Estimate(np.full_like(u, np.nan), np.full_like(u, np.nan))
    g1, g2 = finney((m + 1) * (s2 - v) / (2 * m), m), finney((m + 1) * (s2 - 2 * v) / m, m)
    value = np.where(g1 > 0, np.exp(u) * g1, np.nan)
    return Estimate(value, np.where(g1**2 >= g2, np.exp(2 * u) * (g1**2 - g2), np.nan))


def finney(t: Floats, m: int) -> Floats:
    """Lo's function g, which tends to exp(t) as m grows. NaN where rounding would swamp the series."""
    term, total, largest = np.ones_like(t), np.ones_like(t), np.ones_like(t)
    for k in range(1, MOST_SERIES_TERMS):
        term = term * t * m**2 / ((m + 1) * (m + 2 * k - 2) * k)
        total, largest = total + term, np.maximum(largest, np.abs(term))
        if not (np.abs(term) > 1e-17 * largest).any():
            break
    return np.where(np.abs(total) > 1e-10 * largest, total, np.nan)


def log_link_rate(u: Floats, v: Floats) -> Estimate:
    """Gamma and Poisson models estimate the log of the mean, not the mean of the log, so exp(u) needs no correction."""
    return Estimate(np.exp(u), np.exp(2 * u) * v)


def correlation(c: Estimate, p: Estimate) -> float:
    """The correlation of the components across years; NaN with under three years, or if either is constant."""
    pairs = np.array([c.value, p.value])
    pairs = pairs[:, np.isfinite(pairs).all(axis=0)]
    if pairs.shape[1] < 3 or (np.ptp(pairs, axis=1) <= 1e-9 * pairs.max(axis=1)).any():
        return np.nan
    return float(np.corrcoef(pairs)[0, 1])


def product(c: Estimate, p: Estimate, rho: float = 0) -> Estimate:
    variance = c.value**2 * p.variance + p.value**2 * c.variance
    variance += 2 * c.value * p.value * rho * np.sqrt(c.variance * p.variance)
    return Estimate(c.value * p.value, np.maximum(variance, 0))


def lognormal_limits(index: Floats, cv: Floats) -> tuple[Floats, Floats]:
    """Approximate 95% limits. Two standard errors, not 1.96, reproduce those in SEDAR9-DW6."""
    spread = np.exp(2 * np.sqrt(np.log1p(cv**2)))
    return index / spread, index * spread
