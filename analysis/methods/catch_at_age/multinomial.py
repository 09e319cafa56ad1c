"""The smooth key: a multinomial logit of age on length, with delta-method standard errors.

It is fitted to the table of counts. statsmodels' MNLogit, which the tests hold it to, takes only single records.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize
from scipy.special import log_softmax

Array = NDArray[np.float64]
LARGEST_GRADIENT = 1e-7
"""Converged: at every age the fitted and observed shares of the aged fish agree to about this."""


@dataclass(frozen=True)
class SmoothKey:
    """Probabilities by length class and age. `errors` has a third axis, of independent errors of variance 1."""

    probability: Array
    errors: Array

    @property
    def se(self) -> Array:
        return np.linalg.norm(self.errors, axis=2)

    def variance_of_sum(self, shares: Array) -> Array:
        """By age, the variance of the sum of share × probability, in which the classes' errors are correlated."""
        return np.sum(np.tensordot(shares, self.errors, axes=1) ** 2, axis=1)


def fit_smooth_key(midpoints: Array, counts: Array) -> SmoothKey | None:
    """`counts` has aged fish by class and age, zeros too. An age with no fish gets probability 0. None: no fit."""
    present = counts.sum(axis=0) > 0
    design, shares = _design(midpoints, counts.sum(axis=1)), counts[:, present] / counts.sum()
    if (coefficients := _maximize(design, shares)) is None:
        return None
    fitted = np.exp(_log_probability(coefficients, design))
    strengths, directions = np.linalg.eigh(_information(coefficients, design, shares) * counts.sum())
    informed = strengths > 1e-13 * strengths.max(initial=0)
    spread = _gradients(fitted, design) @ (directions[:, informed] / np.sqrt(strengths[informed]))
    probability, errors = np.zeros(counts.shape), np.zeros((*counts.shape, informed.sum()))
    probability[:, present], errors[:, present] = fitted, spread
    return SmoothKey(probability, errors)


def determined_classes(counts: Array) -> NDArray[np.bool_]:
    """Which of a run of classes, in order of length, the aged fish say anything about.

    Where ages do not overlap in length, the likelihood has no finite peak. The probabilities still have limits in the
    classes with aged fish, but not in a gap that no age spans, nor beyond an end class that holds all of some age.
    """
    seen = [np.flatnonzero(column) for column in counts.T if column.any()]
    first, last = np.array([classes[0] for classes in seen]), np.array([classes[-1] for classes in seen])
    position = np.arange(len(counts))
    spanned = ((position[:, None] >= first) & (position[:, None] <= last)).any(axis=1)
    below = (position < first.min()) & (last.min() > first.min())
    above = (position > last.max()) & (first.max() < last.max())
    return spanned | below | above


def _design(midpoints: Array, aged: Array) -> Array:
    """An intercept and standardized length, which keeps the equations well conditioned."""
    centred = midpoints - np.average(midpoints, weights=aged)
    spread = np.sqrt(np.average(centred**2, weights=aged)) if np.count_nonzero(aged) > 1 else np.inf
    return np.column_stack([np.ones(len(midpoints)), centred / spread])


def _log_probability(coefficients: Array, design: Array) -> Array:
    """The youngest age is the reference, and each other has an intercept and a slope."""
    return log_softmax(np.column_stack([np.zeros(len(design)), design @ coefficients.reshape(-1, 2).T]), axis=1)


def _gradients(probability: Array, design: Array) -> Array:
    """The derivative of each class's probability of each age by each coefficient."""
    classes, ages = probability.shape
    by_logit = probability[:, :, None] * (np.eye(ages) - probability[:, None, :])[:, :, 1:]
    return (by_logit[..., None] * design[:, None, None, :]).reshape(classes, ages, 2 * (ages - 1))


def _information(coefficients: Array, design: Array, shares: Array) -> Array:
    gradients = _gradients(np.exp(_log_probability(coefficients, design)), design)[:, 1:]
    information = np.einsum("l,li,laj->aij", shares.sum(axis=1), design, gradients, optimize=True)
    return information.reshape(len(coefficients), len(coefficients))


def _maximize(design: Array, shares: Array) -> Array | None:
    def misfit(coefficients: Array) -> tuple[float, Array]:
        log_probability = _log_probability(coefficients, design)
        excess = shares.sum(axis=1, keepdims=True) * np.exp(log_probability) - shares
        return -np.sum(shares * log_probability), (excess[:, 1:].T @ design).ravel()

    start = np.zeros(2 * (shares.shape[1] - 1))
    if not len(start):
        return start
    found = minimize(
        misfit,
        start,
        jac=True,
        hess=lambda coefficients: _information(coefficients, design, shares),
        method="trust-exact",
        options={"gtol": 1e-11, "maxiter": 500},
    )
    return found.x if np.abs(found.jac).max() < LARGEST_GRADIENT else None
