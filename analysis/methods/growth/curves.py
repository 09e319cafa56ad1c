"""The five growth curves, and how each finds starting values from the data alone.

Every curve is linear in all but one or two of its parameters. Those few are tried over a grid that is scaled to the
data, the others follow by linear regression, and so no species or unit needs a guess of its own.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Start = Sequence[float]
HEAD_STARTS = np.geomspace(0.002, 4, 24)  # k times the years from t0 to the youngest age


@dataclass(frozen=True)
class Means:
    """Fish that share an x (a length or an age): how many they are, and the mean of their y."""

    x: Array
    y: Array
    fish: Array

    def regress(self, *columns: Array) -> tuple[int, float, Array]:
        """The best of several linear regressions of y, for each of which the columns have a row.

        Gives that row, its residual sum of squares and its coefficients.
        """
        root = np.sqrt(self.fish)
        designs = np.stack(columns, axis=-1) * root[:, None]
        coefficients = np.linalg.pinv(designs, rtol=len(root) * np.finfo(float).eps) @ (self.y * root)
        squares = ((self.y * root - (designs @ coefficients[..., None])[..., 0]) ** 2).sum(axis=1)
        best = int(squares.argmin())
        return best, squares[best], coefficients[best]


@dataclass(frozen=True)
class Curve:
    """`predict(x, *parameters)` must accept complex numbers, which is how its derivatives are taken."""

    parameters: tuple[str, ...]
    predict: Callable[..., Array]
    starts: Callable[[Means], list[Start]]
    positive: tuple[str, ...]

    def at(self, x: Array, estimates: Array) -> Array:
        """The sizes at x. Several rows of estimates give a row of sizes each."""
        return self.predict(x, *estimates.T[..., None])

    def derivatives(self, x: Array, estimates: Array) -> Array:
        """A column for each parameter, by a complex step, which is exact however small a parameter is."""
        step = 1e-30
        shifts = 1j * step * np.eye(len(self.parameters))
        return np.stack([self.at(x, estimates + shift).imag / step for shift in shifts], axis=-1)


def power(length: Array, a: float, b: float) -> Array:
    return a * length**b


def von_bertalanffy(age: Array, asymptote: float, k: float, t0: float, slope: float = 0) -> Array:
    return (asymptote + slope * age) * (1 - np.exp(-k * (age - t0)))


def schnute(age: Array, v: float, big_v: float, rho: float, *, recruitment_age: float) -> Array:
    """Schnute's (1985) form: the weight is big_v at the age of recruitment, and v a year earlier."""
    return v + (big_v - v) * (1 - rho ** (1 + age - recruitment_age)) / (1 - rho)


def curve_of(model: str, recruitment_age: float | None = None) -> Curve:
    if model == "schnute":
        assert recruitment_age is not None
        predict, starts = (partial(each, recruitment_age=recruitment_age) for each in (schnute, _schnute_starts))
        return Curve(("v", "big_v", "rho"), predict, starts, positive=("rho",))  # type: ignore[arg-type]
    return {
        "length_weight": Curve(("a", "b"), power, _power_starts, ("a", "b")),
        "von_bertalanffy": Curve(("linf", "k", "t0"), von_bertalanffy, _plain_starts, ("linf", "k")),
        "weight_von_bertalanffy": Curve(("winf", "k", "t0"), von_bertalanffy, _plain_starts, ("winf", "k")),
        "sloped_von_bertalanffy": Curve(("linf", "k", "t0", "slope"), von_bertalanffy, _sloped_starts, ("linf", "k")),
    }[model]


def _power_starts(means: Means) -> list[Start]:
    longest, b = means.x.max(), np.linspace(0.5, 6, 56)
    best, _, (weight,) = means.regress((means.x / longest) ** b[:, None])
    return [(weight / longest ** b[best], b[best])]


def _rates(means: Means) -> Array:
    """Values of k from a curve that is nearly straight over the ages sampled to one that is nearly a step."""
    return np.geomspace(0.02, 100, 40) / np.ptp(means.x)


def _exponential(means: Means) -> tuple[float, float, float]:
    """The best y = level + gap e^(-k (x - youngest)) on the grid. A negative k is growth that speeds up."""
    rates = np.r_[_rates(means), -_rates(means)[:28]]
    left = np.exp(-np.outer(rates, means.x - means.x.min()))
    best, _, (level, gap) = means.regress(np.ones_like(left), left)
    return level, gap, rates[best]


def _plain_starts(means: Means) -> list[Start]:
    level, gap, k = _exponential(means)
    return [(level, k, means.x.min() + np.log(-gap / level) / k)]


def _schnute_starts(means: Means, *, recruitment_age: float) -> list[Start]:
    level, gap, k = _exponential(means)
    v, big_v = level + gap * np.exp(-k * (np.array([-1, 0]) + recruitment_age - means.x.min()))
    return [(v, big_v, np.exp(-k))]


def _sloped_starts(means: Means) -> list[Start]:
    """The sum of squares can have several valleys along k, so each one gives a start."""
    profile = [_best_sloped_at(means, k) for k in _rates(means)]
    squares = np.r_[np.inf, [total for total, _ in profile], np.inf]
    in_valley = (squares[1:-1] < squares[:-2]) & (squares[1:-1] <= squares[2:])
    valleys = sorted(trial for trial, lowest in zip(profile, in_valley, strict=True) if lowest)
    return [start for _, start in valleys[:4]] + [(*start, 0.0) for start in _plain_starts(means)]


def _best_sloped_at(means: Means, k: float) -> tuple[float, Start]:
    t0 = means.x.min() - HEAD_STARTS / k
    rise = von_bertalanffy(means.x - t0[:, None], 1, k, 0)
    best, squares, (linf, slope) = means.regress(rise, means.x * rise)
    return squares, (linf, k, t0[best], slope)
