"""Small plots by year, as the coordinates from which the page's template draws SVG."""

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

ByYear = Mapping[int, float | None]

LEFT, RIGHT, TOP, BOTTOM = 46, 330, 8, 130


class Mark(NamedTuple):
    """A point, or the top of a bar. `tip` is shown under the pointer."""

    x: float
    y: float
    tip: str


@dataclass
class Plot:
    """`now` and `before` are runs of marks in consecutive years. With a `bar_width` they are bars up from `zero`."""

    title: str
    now: list[list[Mark]]
    before: list[list[Mark]]
    x_ticks: list[tuple[float, str]]
    y_ticks: list[tuple[float, str]]
    zero: float
    bar_width: float = 0
    bands: list[tuple[float, float]] = field(default_factory=list)


def plot(title: str, now: ByYear, before: ByYear, flagged: Collection[int] = (), *, bars: bool = False) -> Plot | None:
    """`before` is drawn only if it differs. Flagged years are shaded, whether or not they have a value."""
    known = [{year: v for year, v in one.items() if v is not None and math.isfinite(v)} for one in (now, before)]
    if not (values := [value for one in known for value in one.values()]):
        return None
    earlier = {year: v for year, v in known[1].items() if not bars or known[0].get(year) != v}
    years = [*now, *before, *flagged]
    first, last = min(years) - 0.6, max(years) + 0.6
    levels = _levels(min(0, *values), max(0, *values), whole=bars)
    step = (RIGHT - LEFT) / (last - first)

    def x(year: float) -> float:
        return round(LEFT + (year - first) * step, 1)

    def y(value: float) -> float:
        return round(BOTTOM - (value - levels[0]) / (levels[-1] - levels[0]) * (BOTTOM - TOP), 1)

    def marks(series: Mapping[int, float], word: str) -> list[list[Mark]]:
        return [
            [Mark(x(year), y(series[year]), f"{year}{word}: {number(series[year])}") for year in run]
            for run in _runs(series)
        ]

    every = max(1, round(_round_step((last - first) / 6)))
    return Plot(
        title,
        now=marks(known[0], ""),
        before=marks(earlier, ", before") if known[1] != known[0] else [],
        x_ticks=[(x(year), str(year)) for year in range(math.ceil(first / every) * every, math.ceil(last), every)],
        y_ticks=[(y(level), _short(level)) for level in levels],
        zero=y(0),
        bar_width=round(max(min(0.8 * step, 36), 0.6), 1) if bars else 0,
        bands=[(x(run[0] - 0.5), round(len(run) * step, 1)) for run in _runs(flagged)],
    )


def number(value: float) -> str:
    return f"{value:,.0f}" if 1000 <= abs(value) < 1e15 else f"{value:.4g}"


def _runs(years: Collection[int]) -> Iterator[list[int]]:
    for _, run in groupby(enumerate(sorted(years)), lambda pair: pair[1] - pair[0]):
        yield [year for _, year in run]


def _levels(low: float, high: float, *, whole: bool) -> list[float]:
    step = max(_round_step((high - low or 1) / 4), whole)
    return [n * step for n in range(math.floor(low / step), max(math.ceil(high / step), 1) + 1)]


def _round_step(least: float) -> float:
    power = 10.0 ** math.floor(math.log10(least))
    return next(digit * power for digit in (1, 2, 5, 10) if digit * power >= least * 0.999)


def _short(level: float) -> str:
    for size, letter in ((1e6, "M"), (1e3, "k")):
        if size <= abs(level) < size * 1e4:
            return f"{level / size:g}{letter}"
    return f"{level:.3g}"
