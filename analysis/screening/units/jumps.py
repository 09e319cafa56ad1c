"""Finds years in another unit from the changes between neighbouring years, which a trend does not hide."""

from collections.abc import Iterable
from math import log

import numpy as np
import pandas as pd

from fishhouse.analysis.screening.units.steps import LOOSEST, NATURAL, SHARE_MISSED, Step

FEWEST_YEARS = 6
CLEAR = 4.5
"""How many times the usual change from one year to the next a jump must be."""
LEAST_CHANGE = 0.04


def find_jump(means: pd.Series, factors: Iterable[float], *, total: bool) -> Step | None:
    """`means` are logs, by year. Every jump among them must be by one factor, out of the usual unit or back into it.

    A fishery may well double, open or close, so a `total` must jump by a large factor, and must return from a fall.
    """
    if len(means) < FEWEST_YEARS:
        return None
    means = means.sort_index()
    changes = np.diff(means.to_numpy(dtype=float))
    usual = max(1.48 * float(np.median(np.abs(changes))), LEAST_CHANGE)
    if (size := np.abs(changes).max()) < CLEAR * usual:
        return None
    jumps = np.where(np.abs(changes) > 0.7 * size, changes, 0)
    levels = np.concatenate([[0], np.cumsum(np.sign(jumps))])
    if np.ptp(levels) > 1:
        return None
    is_high = levels == levels.max()
    sign = 1 if is_high.mean() <= 0.5 else -1
    step = sign * float(np.abs(jumps[jumps != 0]).mean())
    factor = min(factors, key=lambda each: abs(log(each) - step), default=1)
    is_small = abs(log(factor)) < NATURAL
    tolerance = LOOSEST if is_small else min(SHARE_MISSED * abs(log(factor)), max(2.5 * usual, log(2)))
    if factor == 1 or abs(step - log(factor)) > tolerance or np.abs(changes - jumps).max() > 0.6 * abs(step):
        return None
    odd = means.index[is_high == (sign > 0)]
    returns = means.index[0] not in odd and means.index[-1] not in odd
    if total and (is_small or (step < 0 and not returns)):
        return None
    weight = len(odd) * (1 - len(odd) / len(means))
    return Step(odd, float(np.exp(step)), factor, weight * (2 * step - log(factor)) * log(factor))
