"""Negative binomial regression, alone or mixed with a logit model of excess zeros, by Newton's method.

The parameters are the count model's coefficients, then log theta, then the zero model's. The variance of a count
with mean m is m + m^2 / theta. A parameter whose best value is infinite runs off until the likelihood is level in it.
"""

from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from scipy.special import betainc, expit, gammaln, xlogy

from fishhouse.analysis.fitting import glm
from fishhouse.analysis.fitting.descent import newton
from fishhouse.analysis.fitting.design import Factors, FitError, Floats, Span
from fishhouse.analysis.fitting.families import BINOMIAL, POSITIVE

MOST_COEFFICIENTS = 3000
PADDING = 1e-3  # of a record, which keeps the starting values finite
FEW_EXCESS_ZEROS = -2.0


class Side:
    """The design of the counts or of the excess zeros, with a row per record, cut down to independent columns."""

    def __init__(self, design: Factors) -> None:
        self.design, self.span = design, Span(design, np.ones(len(design.codes[0]), bool))
        self.kept = self.span.kept

    def coefficients(self, kept: Floats) -> Floats:
        every = np.zeros(self.design.width)
        every[self.kept] = kept
        return every

    def totals(self, values: Floats) -> Floats:
        return self.design.totals(values)[self.kept]

    def products(self, other: "Side", weights: Floats) -> Floats:
        return self.design.products(other.design, weights)[np.ix_(self.kept, other.kept)]


@dataclass(frozen=True)
class Counts:
    """Whole numbers `y`, each with its `effort`, and what is to explain them."""

    y: Floats
    effort: Floats
    count: Side
    zero: Side | None = None

    @cached_property
    def beyond(self) -> Floats:
        """How many counts exceed 0, 1, 2 and so on. Sums over it replace gamma functions, which fail as theta grows."""
        return len(self.y) - np.cumsum(np.bincount(self.y.astype(np.intp)), dtype=float)[:-1]

    @cached_property
    def constant(self) -> float:
        return float((self.y * np.log(self.effort) - gammaln(self.y + 1)).sum())

    def best_log_likelihood(self, theta: float) -> float:
        """That of a model which gives each count its own mean."""
        rising = self.beyond @ np.log1p(np.arange(len(self.beyond)) / theta)
        y = self.y
        return float(rising + (xlogy(y, y) - (y + theta) * np.log1p(y / theta) - gammaln(y + 1)).sum())


class CountFit:
    """The model `at` some parameters. `value` is minus its log-likelihood."""

    shortfall = 0.0
    """How far below this one's was the log-likelihood that the other start led to."""

    def __init__(self, data: Counts, at: Floats) -> None:
        self.data, self.at, p, y = data, at, len(data.count.kept), data.y
        self.count, self.theta = data.count.coefficients(at[:p]), float(np.exp(at[p]))
        eta = data.count.design.predict(self.count).clip(-200, 200)
        self.mean = data.effort * np.exp(eta)
        self._log_spread = np.log1p(self.mean / self.theta)
        self._steps = np.arange(len(data.beyond)) / self.theta
        each = y * eta - (y + self.theta) * self._log_spread
        self.zero, self.excess, self._counted = np.zeros(0), np.zeros(len(y)), np.ones(len(y))
        if data.zero:
            self.zero = data.zero.coefficients(at[p + 1 :])
            odds = data.zero.design.predict(self.zero)
            self.excess, self._counted = expit(odds), np.where(y == 0, expit(each - odds), 1)
            self._uncounted = np.where(y == 0, expit(odds - each), 0)
            each = np.where(y == 0, np.logaddexp(odds, each), each) - np.logaddexp(0, odds)
        self.value = -float(each.sum() + data.beyond @ np.log1p(self._steps) + data.constant)

    @cached_property
    def _slopes(self) -> tuple[Floats, Floats, Floats]:
        """Of a record's log-likelihood as a count, in eta and in log theta; and m / (m + theta)."""
        share = self.mean / (self.mean + self.theta)
        by_theta = (self.data.y + self.theta) * share - self.theta * self._log_spread
        return (self.data.y - self.mean) * (1 - share), by_theta, share

    @cached_property
    def gradient(self) -> Floats:
        data, (by_eta, by_theta, _) = self.data, self._slopes
        theta = self._counted @ by_theta - data.beyond @ (self._steps / (1 + self._steps))
        zero = data.zero.totals(self._uncounted - self.excess) if data.zero else np.zeros(0)
        return -np.r_[data.count.totals(self._counted * by_eta), theta, zero]

    @cached_property
    def curvature(self) -> Floats:
        """The observed information."""
        data, (by_eta, by_theta, share), counted = self.data, self._slopes, self._counted
        doubt = counted * self._uncounted if data.zero else 0 * counted  # about which part a zero came from
        bend = (data.y + self.theta) * share * (1 - share)
        twice = counted * (2 * self.theta * share - bend - self.theta * self._log_spread) + doubt * by_theta**2
        theta = -twice.sum() - data.beyond @ (self._steps / (1 + self._steps) ** 2)
        mixed = -data.count.totals(by_eta * (counted * share + doubt * by_theta))[:, None]
        count = data.count.products(data.count, counted * bend - doubt * by_eta**2)
        plain = np.block([[count, mixed], [mixed.T, np.array([[theta]])]])
        if not data.zero:
            return plain
        across = np.vstack([data.count.products(data.zero, doubt * by_eta), data.zero.totals(doubt * by_theta)])
        zero = data.zero.products(data.zero, self.excess * (1 - self.excess) - doubt)
        return np.block([[plain, across], [across.T, zero]])

    def covariance(self, count: Floats, zero: Floats | None = None) -> Floats:
        """Of weighted sums of the coefficients, one for each row of `count` together with that of `zero`.

        Without excess zeros it is from the expected information, as in R's glm.nb, and with them from the observed,
        as in pscl. A coefficient that has run off moves no prediction, so it counts as if it were fixed.
        """
        data, weights = self.data, count[:, self.data.count.kept]
        if data.zero:
            on_zero = np.zeros((len(count), data.zero.design.width)) if zero is None else zero
            weights = np.hstack([weights, np.zeros((len(count), 1)), on_zero[:, data.zero.kept]])
        information = self.curvature if data.zero else data.count.products(data.count, self.theta * self._slopes[2])
        sizes, directions = np.linalg.eigh(information)
        along = weights @ directions
        return along / np.abs(sizes).clip(1e-10) @ along.T

    def up_to(self, counts: Floats | float) -> Floats:
        """Each record's chance of a count no greater than that given."""
        share = 1 - betainc(np.maximum(counts, 0) + 1, self.theta, self._slopes[2])
        return np.where(np.less(counts, 0), 0, self.excess + (1 - self.excess) * share)


def fit_counts(data: Counts) -> CountFit:
    """With excess zeros there may be several maxima, so there are two starts, and the better result is kept."""
    count, zero, y = data.count, data.zero, data.y
    if len(count.kept) + (len(zero.kept) if zero else 0) > MOST_COEFFICIENTS:
        raise FitError("has too many levels to fit")
    poisson = glm.fit(count.design, POSITIVE["poisson"], data.effort, y + PADDING).coefficients[count.kept]
    plain = newton(partial(CountFit, Counts(y, data.effort, count)), np.r_[poisson, 0])
    if not zero:
        return plain
    logit = glm.fit(zero.design, BINOMIAL, np.full(len(y), 1 + 2 * PADDING), (y == 0) + PADDING).coefficients
    few = np.where(zero.kept < zero.design.head, FEW_EXCESS_ZEROS, 0)
    fits = []
    for start in (np.r_[poisson, 0, logit[zero.kept]], np.r_[plain.at, few]):
        try:
            fits.append(newton(partial(CountFit, data), start))
        except FitError:
            continue
    if not fits:
        raise FitError("did not converge")
    best = min(fits, key=lambda fit: fit.value)
    best.shortfall = max(fit.value for fit in fits) - best.value
    return best
