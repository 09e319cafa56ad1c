"""Tells whether parts of the data differ from the rest by the factor between two units. All is on the log scale."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import exp, inf, log, sqrt

import numpy as np
import pandas as pd

NATURAL = log(5)
"""Fish and fisheries can change by less than this, so a smaller factor must be matched closely, in steady data."""
CLEAR = 6
"""How many times the scatter among parts, and the sampling error of the odd ones, a step must be."""
CLOSEST, LOOSEST = 0.06, 0.15
"""The least and the most by which a step may miss a small factor."""
STEADY = 0.5
"""A total that scatters more than this may well fall to nearly nothing, as small fisheries do."""
FEWEST_RECORDS = 5
"""Fewer records than this may all be of fry, or all of adults, which weigh a thousand times as much."""
SHARE_MISSED = 0.22
"""The share of a large factor's logarithm by which a step may miss it: 1,000 is anything from 220 to 4,600."""


@dataclass(frozen=True)
class Step:
    """The parts `odd` are `ratio` times the others. `gain` is the sum of squares that `factor` would explain."""

    odd: pd.Index
    ratio: float
    factor: float
    gain: float


def find_step(
    parts: pd.DataFrame, factors: Iterable[float], fewest_usual: int, drift: float = 0, *, total: bool, lean: int
) -> Step | None:
    """Split the parts at the widest gap between their means, and hold the step against each factor.

    A part has `n` records with a `mean`, `variance` and `top`. `witness` is the mean of what would be wrong, such as
    the weight behind a weight per fish. `drift` is how much one part varies between years. A `total` has no natural
    size, so it must match even a large factor as closely as its scatter allows. `lean` is the sign of the likelier
    mistake: grams for kilograms make values high, and centimeters for millimeters low.
    """
    if len(parts) <= fewest_usual:
        return None
    odd, usual, gap = _split(parts, lean)
    step = odd["mean"].median() - usual["mean"].median()
    factor = min(factors, key=lambda each: abs(log(each) - step), default=1)
    if factor == 1 or max(len(odd), len(usual)) < fewest_usual or gap <= abs(step) / 2:
        return None
    scatter = sqrt(sum(len(side) * side["mean"].var(ddof=0) for side in (odd, usual)) / max(len(parts) - 2, 1))
    scatter, weight = max(scatter, drift), 1 / (1 / odd.n.sum() + 1 / usual.n.sum())
    error = sqrt(np.average(parts.variance, weights=parts.n) / weight)
    if abs(step) < CLEAR * max(scatter, error) or _is_new_mix(odd, usual, step):
        return None
    is_erratic, is_thin = scatter > STEADY, odd.n.median() < FEWEST_RECORDS
    if (step < 0 and is_erratic) if total else (is_thin and (step < 0 or is_erratic)):
        return None
    noise = max(scatter * sqrt(1 / len(odd) + 1 / len(usual)), error)
    if abs(step - log(factor)) > _tolerance(abs(log(factor)), noise, total):
        return None
    return Step(odd.index, exp(step), factor, weight * (2 * step - log(factor)) * log(factor))


def _split(parts: pd.DataFrame, lean: int) -> tuple[pd.DataFrame, pd.DataFrame, float]:
    """The odd parts, the others, and the gap. The odd are fewer, or on the likely side up to thrice as many."""
    ordered = parts.sort_values("mean")
    gaps = np.diff(ordered["mean"].to_numpy())
    low, high = ordered.iloc[: gaps.argmax() + 1], ordered.iloc[gaps.argmax() + 1 :]
    is_low = len(low) * 3.0 ** (lean * (gaps.max() > NATURAL)) < len(high)
    return (low, high, gaps.max()) if is_low else (high, low, gaps.max())


def _tolerance(size: float, noise: float, total: bool) -> float:
    if size < NATURAL:
        return min(max(2.5 * noise, CLOSEST), LOOSEST)
    return min(SHARE_MISSED * size, max(3 * noise, log(1.5)) if total else inf)


def _is_new_mix(odd: pd.DataFrame, usual: pd.DataFrame, step: float) -> bool:
    """A unit moves every value. Shallow strata or small fish move a mean, but leave the largest values as they were.

    Nor does a strong year class lower the weight of a catch.
    """
    top, witness = ((odd[name].median() - usual[name].median()) / step for name in ("top", "witness"))
    return -log(30) < step < NATURAL and (top < 0.5 or (step < 0 and witness < 0.5))
