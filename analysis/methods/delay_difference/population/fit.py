"""Fits a model from several starts, and decides whether the best of them is a true minimum."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

import numpy as np

from fishhouse.analysis.methods.delay_difference.population.dynamics import Array, Stock
from fishhouse.analysis.methods.delay_difference.population.model import Model
from fishhouse.analysis.methods.delay_difference.population.search import Points, measure, minimize

START_SIZES = (3, 6, 12, 30, 100)  # unfished biomass, in multiples of the largest catch
SAME_MINIMUM = 1e-4
LEAST_CURVATURE = 1e-4  # along a flatter direction, ln(biomass) would have a standard error above 100
EXHAUSTING_F = 2.5
NUDGE = 1e-4


class Failure(StrEnum):
    UNBOUNDED = "biomass grew without limit"
    EXHAUSTED = "no F could take the catch"
    GRADIENT = "the gradient did not reach zero"
    FLAT = "the Hessian was not positive definite"


@dataclass(frozen=True)
class Fit:
    """The lowest point that any start reached. `theta` has one row. With a `failure`, it is not an estimate.

    The columns of `axes` are independent moves of the parameters, each of about one standard error. The Hessian and
    the covariance are with respect to those, which keeps them accurate however closely the parameters are tied.
    """

    model: Model
    theta: Array
    objective: float
    largest_gradient: float
    axes: Array
    hessian: Array
    failure: Failure | None
    starts_agreeing: int
    other_minimum: float | None

    @cached_property
    def stock(self) -> Stock:
        return self.model.stock(self.theta)

    @cached_property
    def covariance(self) -> Array:
        return np.linalg.inv(self.hessian)

    @property
    def near(self) -> Array:
        return nudged(self.theta, self.axes)

    @cached_property
    def near_stock(self) -> Stock:
        return self.model.stock(self.near)


@np.errstate(all="ignore")
def fit(model: Model) -> Fit:
    found = minimize(model, starts(model))
    lowest = found.objective <= found.objective.min() + SAME_MINIMUM
    best = int(np.argmax(lowest.astype(int) + (lowest & found.converged)))
    theta = found.theta[best : best + 1]
    axes = _axes(model, theta)
    hessian = axes.T @ slopes(measure(model, nudged(theta, axes)).gradient.T)
    hessian = (hessian + hessian.T) / 2
    others = found.objective[found.converged & ~lowest]
    return Fit(
        model,
        theta,
        objective=found.objective[best],
        largest_gradient=np.abs(found.gradient[best] @ axes).max(),
        axes=axes,
        hessian=hessian,
        failure=_failure(model, found, best, hessian),
        starts_agreeing=int((lowest & found.converged).sum()),
        other_minimum=others.min() if len(others) else None,
    )


def starts(model: Model) -> Array:
    """Small to large stocks with uneven recruitment, each raised until it can bear the catch."""
    theta = np.zeros((len(START_SIZES), model.size))
    sizes = theta[:, : model.years]
    sizes += np.log(model.catch.max() * np.array(START_SIZES))[:, None]
    sizes[:, 1:] += np.random.default_rng(0).normal(0, 0.3, sizes[:, 1:].shape)
    sizes[:, 1:] -= np.log(model.biology.unfished_per_recruit)
    if model.beverton_holt:
        theta[:, -1] = np.linspace(0.3, 1.2, len(theta))
    for _ in range(30):
        exhausted = ~(model.stock(theta).f < EXHAUSTING_F).all(axis=0)
        if not exhausted.any():
            break
        sizes[exhausted] += 0.25
    return theta


def _axes(model: Model, theta: Array) -> Array:
    _, [jacobian], _ = model.evaluate(theta, model.stock(theta))
    _, steepness, directions = np.linalg.svd(
        np.vstack([np.nan_to_num(jacobian, posinf=0, neginf=0), np.eye(model.size)]), False
    )
    return directions.T / steepness


def nudged(theta: Array, axes: Array) -> Array:
    """The parameters moved a little along each axis in turn, and then back along each."""
    return np.vstack([theta + NUDGE * axes.T, theta - NUDGE * axes.T])


def slopes(values: Array) -> Array:
    """Central differences of values that have a column for each row of `nudged`."""
    above, below = np.split(values, 2, axis=-1)
    return (above - below) / (2 * NUDGE)


def _failure(model: Model, found: Points, best: int, hessian: Array) -> Failure | None:
    if found.unbounded[best]:
        return Failure.UNBOUNDED
    if not (found.converged[best] and np.isfinite(hessian).all()):
        bearable = model.stock(found.theta[best : best + 1]).f < EXHAUSTING_F
        return Failure.GRADIENT if bearable.all() else Failure.EXHAUSTED
    return Failure.FLAT if np.linalg.eigvalsh(hessian)[0] < LEAST_CURVATURE else None
