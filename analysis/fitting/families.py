"""The four error distributions, written for totals over a cell of trips that share a linear predictor `eta`.

A trip has a response y and a weight, which is 1, or its effort in the Poisson model: weighting a rate by effort is the
same as modelling the count with log effort as an offset. In a cell, `n` adds up the weights and `t` weight times y.
A model's deviance is the cells' `loss` less the loss of a perfect fit to each trip.
"""

import numpy as np
from scipy.special import expit, logit

from fishhouse.analysis.fitting.design import Floats


class Family:
    def response(self, cpue: Floats) -> Floats:
        return cpue

    def weight(self, effort: Floats) -> Floats:
        return np.ones_like(effort)

    def link(self, mean: Floats) -> Floats:
        return np.log(mean)

    def mean(self, eta: Floats) -> Floats:
        return np.exp(eta)

    def variance(self, mean: Floats) -> Floats:
        """The variance function, up to the dispersion."""
        raise NotImplementedError

    def loss(self, n: Floats, t: Floats, eta: Floats) -> Floats:
        raise NotImplementedError

    def least_loss(self, n: Floats, y: Floats) -> Floats:
        return self.loss(n, n * y, self.link(y))

    def derivatives(self, n: Floats, t: Floats, eta: Floats) -> tuple[Floats, Floats]:
        """The slope of the log-likelihood in eta, and minus its curvature."""
        raise NotImplementedError

    def information(self, n: Floats, eta: Floats) -> Floats:
        """The expected curvature, which gives the covariance."""
        return self.derivatives(n, n * self.mean(eta), eta)[1]


class Binomial(Family):
    """Whether the trip caught the species, with a logit link."""

    def response(self, cpue: Floats) -> Floats:
        return (cpue > 0).astype(float)

    def link(self, mean: Floats) -> Floats:
        return logit(mean)

    def mean(self, eta: Floats) -> Floats:
        return expit(eta)

    def variance(self, mean: Floats) -> Floats:
        return mean * (1 - mean)

    def loss(self, n: Floats, t: Floats, eta: Floats) -> Floats:
        return 2 * (n * (np.maximum(eta, 0) + np.log1p(np.exp(-np.abs(eta)))) - t * eta)

    def least_loss(self, n: Floats, y: Floats) -> Floats:
        return np.zeros_like(y)

    def derivatives(self, n: Floats, t: Floats, eta: Floats) -> tuple[Floats, Floats]:
        odds = np.exp(np.clip(eta, -300, 300))
        q = 1 / (1 + odds)  # not 1 - p, which loses its digits just where separation must be seen
        p = odds * q
        return t * q - (n - t) * p, n * p * q


class Lognormal(Family):
    """The log of the catch rate is normal."""

    def response(self, cpue: Floats) -> Floats:
        return np.log(cpue)

    def link(self, mean: Floats) -> Floats:
        return mean

    def mean(self, eta: Floats) -> Floats:
        return eta

    def variance(self, mean: Floats) -> Floats:
        return np.ones_like(mean)

    def loss(self, n: Floats, t: Floats, eta: Floats) -> Floats:
        return (n * eta - 2 * t) * eta

    def derivatives(self, n: Floats, t: Floats, eta: Floats) -> tuple[Floats, Floats]:
        return t - n * eta, n


class Gamma(Family):
    """The catch rate has a constant CV, with a log link."""

    def variance(self, mean: Floats) -> Floats:
        return mean**2

    def loss(self, n: Floats, t: Floats, eta: Floats) -> Floats:
        return 2 * (n * eta + t * np.exp(-eta))

    def derivatives(self, n: Floats, t: Floats, eta: Floats) -> tuple[Floats, Floats]:
        relative = t * np.exp(-eta)
        return relative - n, relative


class Poisson(Family):
    """The count has a variance in proportion to its mean, with a log link."""

    def weight(self, effort: Floats) -> Floats:
        return effort

    def variance(self, mean: Floats) -> Floats:
        return mean

    def loss(self, n: Floats, t: Floats, eta: Floats) -> Floats:
        return 2 * (n * np.exp(eta) - t * eta)

    def derivatives(self, n: Floats, t: Floats, eta: Floats) -> tuple[Floats, Floats]:
        expected = n * np.exp(eta)
        return t - expected, expected


BINOMIAL, LOGNORMAL = Binomial(), Lognormal()
POSITIVE = {"lognormal": LOGNORMAL, "gamma": Gamma(), "poisson": Poisson()}
