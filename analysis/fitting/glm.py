"""Fits a generalized linear model to cell totals by Newton's method, and knows when there is no finite answer.

Presence is *separated* where some coefficients can grow for ever and fit some cells ever better, and none worse. Those
cells are found and set aside. In the limit they fit perfectly, and the other cells have an ordinary, finite fit.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fishhouse.analysis.fitting.design import Design, Equations, Factors, FitError, Floats, Mask, Span
from fishhouse.analysis.fitting.families import BINOMIAL, LOGNORMAL, Family

MAX_ITERATIONS = 100
MAX_FIRTH_ITERATIONS = 1000
SETTLED = 1e-6  # Newton's method squares the error, so the step after one this small would be about 1e-12
LONGEST_STEP = 8.0


@dataclass(frozen=True)
class Fit:
    """`whole` is the span of all the cells, and `span` that of those that are not separated."""

    design: Design
    family: Family
    n: Floats
    t: Floats
    coefficients: Floats
    separated: Mask
    span: Span
    whole: Span

    @cached_property
    def eta(self) -> Floats:
        return self.design.predict(self.coefficients)

    @property
    def fitted(self) -> Floats:
        return np.where(self.separated, self.t / self.n, self.family.mean(self.eta))

    @property
    def loss(self) -> float:
        return float(self.family.loss(self.n, self.t, self.eta)[~self.separated].sum())

    def estimate(self, contrasts: Floats) -> Floats:
        """Weighted sums of the coefficients, one for each row. NaN where the data do not determine one."""
        return np.where(self.span.estimable(contrasts), contrasts @ self.coefficients, np.nan)

    def covariance(self, contrasts: Floats) -> Floats:
        """The covariance of those sums, for a dispersion of 1."""
        known = np.where(self.span.estimable(contrasts), 1, np.nan)
        return self._covariance(contrasts) * np.outer(known, known)

    def _covariance(self, contrasts: Floats) -> Floats:
        weights = self.family.information(self.n * ~self.separated, self.eta)
        return Equations(self.design.cross(weights), self.span).solve(contrasts) @ contrasts.T


def fit(design: Design, family: Family, n: Floats, t: Floats) -> Fit:
    """The maximum likelihood fit, or its limit under separation."""
    whole = Span(design, n > 0)
    separated = np.zeros(len(n), bool)
    while True:
        if family is BINOMIAL:
            separated = _with_one_sided_columns(design, n, t, separated)
        span = Span(design, ~separated) if separated.any() else whole
        coefficients, escaping = _newton(design, family, n * ~separated, t * ~separated, span)
        if not escaping.any():
            return Fit(design, family, n, t, coefficients, separated, span, whole)
        separated |= escaping


def fit_firth(design: Factors, n: Floats, t: Floats) -> Fit:
    """Firth's (1993) binomial fit, which is always finite: each cell gains its leverage in trips, half positive."""
    span = Span(design, n > 0)
    coefficients = np.zeros(design.width)
    for _ in range(MAX_FIRTH_ITERATIONS):
        eta = design.predict(coefficients)
        weights = BINOMIAL.information(n, eta)
        leverage = weights * design.quadratic_forms(Equations(design.cross(weights), span).solve(np.eye(design.width)))
        padded = n + leverage, t + leverage / 2
        step = _newton_step(design, BINOMIAL, *padded, eta, span)
        change = design.predict(step)
        if np.abs(change).max() < SETTLED / 100:  # the leverages move too, so the error is not squared
            return Fit(design, BINOMIAL, n, t, coefficients + step, np.zeros(len(n), bool), span, span)
        coefficients += step * _safe_share(BINOMIAL, *padded, eta, change)
    raise FitError("did not converge")


def _with_one_sided_columns(design: Design, n: Floats, t: Floats, separated: Mask) -> Mask:
    """Add the plain cases, until none is left: a level or species whose trips are all positive, or none."""
    while True:
        positive, empty = design.totals(t * ~separated), design.totals((n - t) * ~separated)
        one_sided = (positive == 0) != (empty == 0)
        one_sided[design.indicators :] = False
        if not one_sided.any():
            return separated
        separated = separated | (design.predict(one_sided.astype(float)) > 0)


def _newton(design: Design, family: Family, n: Floats, t: Floats, span: Span) -> tuple[Floats, Mask]:
    """The coefficients, or else the cells that were found to be separated. Cells with n = 0 play no part."""
    coefficients, none = np.zeros(design.width), np.zeros(len(n), bool)
    if not n.any():
        return coefficients, none
    coefficients[: design.head] = family.link(t.sum() / n.sum())
    eta = design.predict(coefficients)
    for _ in range(MAX_ITERATIONS):
        step = _newton_step(design, family, n, t, eta, span)
        change = design.predict(step) * (n > 0)
        if family is LOGNORMAL or np.abs(change).max() < SETTLED:
            return coefficients + step, none
        if family is BINOMIAL and (escaping := _escaping(n, t, change)).any():
            return coefficients, escaping
        share = _safe_share(family, n, t, eta, change)
        coefficients, eta = coefficients + share * step, eta + share * change
    raise FitError("did not converge")


def _newton_step(design: Design, family: Family, n: Floats, t: Floats, eta: Floats, span: Span) -> Floats:
    slope, curvature = family.derivatives(n, t, eta)
    return Equations(design.cross(curvature), span).solve(design.totals(slope))


def _escaping(n: Floats, t: Floats, change: Floats) -> Mask:
    """The cells that a step proves separated: it moves all-positive cells up, empty ones down, and no others."""
    size = np.abs(change)
    helped = np.where(change > 0, t == n, t == 0)
    longest = size.max()
    proven = longest > 0.1 and (size * ~helped).max() < SETTLED * longest
    return helped & (size > longest / 1000) & proven


def _safe_share(family: Family, n: Floats, t: Floats, eta: Floats, change: Floats) -> float:
    """How much of a step to take: it is halved until it improves the fit. A step under 1 always does."""
    longest = float(np.abs(change).max())
    if not np.isfinite(longest):
        raise FitError("did not converge")
    if longest < 1:
        return 1
    share, before = min(1, LONGEST_STEP / longest), family.loss(n, t, eta).sum()
    while share * longest > 1 and not family.loss(n, t, eta + share * change).sum() <= before:
        share /= 2
    return share
