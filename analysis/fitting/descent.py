"""Minimizes a smooth function whose gradient is exact and whose curvature is known, exactly or roughly."""

from collections.abc import Callable
from typing import Protocol, TypeVar

import numpy as np
from scipy.linalg import cho_factor, cho_solve

from fishhouse.analysis.fitting.design import FitError, Floats

MAX_ITERATIONS = 300
LEVEL = 1e-6  # a gradient this small is a minimum, or a coefficient well on its way to infinity
LONGEST_STEP = 2.0
ROUNDING = 1e-10
NEAR, THERE = 1.0, 1e-10  # twice the fall that a step promises


class Point(Protocol):
    at: Floats

    @property
    def value(self) -> float: ...

    @property
    def gradient(self) -> Floats: ...

    @property
    def curvature(self) -> Floats: ...


P = TypeVar("P", bound=Point)


def newton(evaluate: Callable[[Floats], P], start: Floats) -> P:
    """For a curvature that is exact. Where it is negative or nearly flat, the step is downhill and of bounded size."""
    point = evaluate(start)
    for _ in range(MAX_ITERATIONS):
        step = _step(point.curvature, point.gradient)
        if np.abs(point.gradient).max() < LEVEL or np.abs(step).max() < THERE:
            return point
        point = _downhill(evaluate, point, step)
    raise FitError("did not converge")


def quasi_newton(evaluate: Callable[[Floats], P], start: Floats) -> P:
    """For a curvature that is rough but positive. Near the minimum it is refined by the BFGS update."""
    point = evaluate(start)
    curvature = point.curvature
    for _ in range(MAX_ITERATIONS):
        step = _step(curvature, point.gradient)
        if (promise := -step @ point.gradient) < THERE:
            return point
        last, point = point, _downhill(evaluate, point, step)
        moved, turned = point.at - last.at, point.gradient - last.gradient
        if promise > NEAR or moved @ turned <= 0:
            curvature = point.curvature
        else:
            expected = curvature @ moved
            curvature = curvature + np.outer(turned, turned) / (moved @ turned)
            curvature -= np.outer(expected, expected) / (moved @ expected)
    raise FitError("did not converge")


def _step(curvature: Floats, gradient: Floats) -> Floats:
    if not (np.isfinite(curvature).all() and np.isfinite(gradient).all()):
        raise FitError("did not converge")
    try:
        step = -cho_solve(cho_factor(curvature, check_finite=False), gradient, check_finite=False)
    except np.linalg.LinAlgError:
        step = np.full_like(gradient, np.inf)
    if np.abs(step).max() <= LONGEST_STEP:
        return step
    sizes, directions = np.linalg.eigh(curvature)
    slopes = gradient @ directions
    return -directions @ (slopes / np.maximum(np.abs(sizes), np.abs(slopes) / LONGEST_STEP).clip(ROUNDING))


def _downhill(evaluate: Callable[[Floats], P], point: P, step: Floats) -> P:
    for halvings in range(40):
        tried = evaluate(point.at + step / 2**halvings)
        if tried.value <= point.value + ROUNDING * (1 + abs(point.value)):
            return tried
    raise FitError("did not converge")
