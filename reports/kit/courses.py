"""What a series did, judged against its noise. trends.py puts the judgments into words."""

import math
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Array = NDArray[np.float64]

FEWEST = 5
"""A shorter series has no trend to speak of."""
SLIGHT = 0.1
"""A smaller relative change is no trend, however precise."""


@dataclass(frozen=True)
class Stretch:
    """The mean of some neighbouring values of a series, and its variance from sampling (NaN if unknown)."""

    first: Any
    last: Any
    n: int
    mean: float
    variance: float


@dataclass(frozen=True)
class Course:
    """A series that ran from `start` to `end`, by way of `turn` if it went clearly above or below both."""

    kind: Literal["none", "short", "constant", "steady", "unclear", "rose", "fell", "peaked", "dipped"]
    start: Stretch
    end: Stretch
    turn: Stretch | None = None


class Line:
    """The values of a series that can be quoted, in order, with their CVs where known."""

    def __init__(self, frame: pd.DataFrame, column: str, cv: str, over: str) -> None:
        rows = frame[frame[column].notna()].sort_values(over)
        self.at = rows[over].tolist()
        self.values: Array = rows[column].to_numpy(float)
        self.cvs: Array = rows[cv].to_numpy(float, na_value=np.nan) if cv in rows else np.full(len(rows), np.nan)

    def __len__(self) -> int:
        return len(self.values)

    def stretch(self, start: int, n: int) -> Stretch:
        values, cvs = self.values[start : start + n], self.cvs[start : start + n]
        variance = np.where(values == 0, 0, (values * cvs) ** 2).sum() / n**2
        return Stretch(self.at[start], self.at[start + n - 1], n, float(values.mean()), float(variance))

    def course(self) -> Course:
        """Compares the means of the first and last few values, which a reader can check against the table."""
        if not len(self):
            nothing = Stretch(None, None, 0, math.nan, math.nan)
            return Course("none", nothing, nothing)
        n = 1 if len(self) < FEWEST else min(max(round(len(self) / 4), 2), 5)
        start, *between, end = (self.stretch(at, n) for at in [0, *range(1, len(self) - n), len(self) - n])
        if len(self) > 1 and np.ptp(self.values) == 0:
            return Course("constant", start, end)
        if len(self) < FEWEST:
            return Course("short", start, end)
        inner = between[n - 1 : len(between) - n + 1]
        turns = [pick(inner, key=lambda one: one.mean) for pick in (max, min)] if inner else []
        # The highest of many stretches is high by chance too, so a turn must stand out further.
        if clear := [turn for turn in turns if abs(self.step(start, turn, 1.5) + self.step(end, turn, 1.5)) == 2]:
            turn = clear[0] if len(clear) == 1 else max(clear, key=lambda one: one.first)
            return Course("peaked" if turn.mean > start.mean else "dipped", start, end, turn)
        if step := self.step(start, end):
            return Course("rose" if step > 0 else "fell", start, end)
        level = np.ptp(self.values) < 2 * SLIGHT * abs(self.values.mean())
        return Course("steady" if level else "unclear", start, end)

    def step(self, one: Stretch, other: Stretch, strictness: float = 1) -> int:
        """1 or -1 if `other` is above or below `one` by more than sampling error and yearly scatter explain."""
        difference = other.mean - one.mean
        if abs(difference) <= SLIGHT * abs(one.mean):
            return 0
        relative = bool((self.values > 0).all())
        steps = np.diff(np.log(self.values) if relative else self.values)
        scatter = steps.std(ddof=1) * math.sqrt((1 / one.n + 1 / other.n) / 2)
        size = abs(math.log(other.mean / one.mean) if relative else difference)
        clear = size > strictness * (2 + 4 / len(self)) * scatter and not errors_apart(one, other) < 2 * strictness
        return int(math.copysign(clear, difference))


def errors_apart(one: Stretch, other: Stretch) -> float:
    """How many standard errors lie between two means, on the log scale if they have one. NaN without errors."""
    if min(one.mean, other.mean) > 0:
        difference = math.log(other.mean / one.mean)
        error = math.sqrt(one.variance / one.mean**2 + other.variance / other.mean**2)
    else:
        difference, error = other.mean - one.mean, math.sqrt(one.variance + other.variance)
    return abs(difference) / error if error else math.nan
