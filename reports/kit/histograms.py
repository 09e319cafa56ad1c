"""Pages of small distributions over length or age, of which a paper may have hundreds.

An axes costs matplotlib far more than anything drawn in it, so all the panels of a page share one, measured in inches.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure as Canvas
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike, NDArray

from fishhouse.common.phrases import label
from fishhouse.reports.kit.exhibits import Figure
from fishhouse.reports.kit.plots import PAGE_HEIGHT_IN, on_page, tick_label

Array = NDArray[np.float64]

BARS, BAR_COLOR = "bars", "#b4c4d6"
LINE_LOOKS = ("solid", "dashed", "dashdot", "dotted")
"""Looks for the lines of one panel, which can be told apart in grey."""
STROKES: dict[str, dict[str, Any]] = {
    "grid": {"color": "0.88", "linewidth": 0.4, "zorder": 0},
    "axis": {"color": "black", "linewidth": 0.6},
    "thin": {"color": "black", "linewidth": 0.5},
    "thick": {"color": "black", "linewidth": 1.8},
    **{look: {"color": f"C{n}", "linewidth": 0.9, "linestyle": look} for n, look in enumerate(LINE_LOOKS)},
}
COLUMNS, MOST_PANELS, MOST_LABELS = 4, 32, 14
MOST_HEADED_ROWS = 10
# In inches.
ROW_HEIGHT, LEFT, RIGHT, BOTTOM, TOP, GUTTER, TITLE, TICK = 1.0, 0.55, 0.08, 0.36, 0.25, 0.36, 0.22, 0.03


class Curve:
    """Values at evenly spaced positions. Of up to two sets of errors, the first is drawn thin and the second thick."""

    def __init__(
        self, name: str, positions: ArrayLike, values: ArrayLike, look: str = BARS, errors: Sequence[ArrayLike] = ()
    ) -> None:
        self.name, self.look = name, look
        self.positions, self.values = np.asarray(positions, float), np.asarray(values, float)
        self.errors = [np.asarray(error, float) for error in errors]

    @property
    def is_known(self) -> bool:
        return bool(np.isfinite(self.values).any())

    @property
    def top(self) -> float:
        return float(np.nan_to_num(self.values + np.nan_to_num(self.errors).max(axis=0, initial=0)).max(initial=0))


@dataclass(frozen=True)
class Histogram:
    """One panel."""

    title: str
    curves: Sequence[Curve]


@dataclass(frozen=True)
class Labels:
    """What every page has around its panels.

    With `headers` there is a column of panels under each, and the panels of a row share their scale. `categories` name
    the positions 0, 1, 2 and so on. With a `class_width`, positions are the lower edges of classes, not their centres.
    """

    x: str
    y: str
    headers: Sequence[str] = ()
    categories: Sequence[str] = ()
    class_width: float = 0


def histogram_figures(
    panels: Sequence[Histogram], labels: Labels, *, key: str, caption: str, source: Sequence[str], appendix: str = ""
) -> Iterator[Figure]:
    """The panels shared evenly among as few pages as hold them. The first figure has `key`; the rest continue it."""
    if not panels:
        return
    columns = len(labels.headers) or min(len(panels), COLUMNS)
    pages = math.ceil(len(panels) / (MOST_HEADED_ROWS * columns if labels.headers else MOST_PANELS))
    rows = math.ceil(len(panels) / columns / pages)
    row_height = min(ROW_HEIGHT if rows > 1 else 1.6 * ROW_HEIGHT, (PAGE_HEIGHT_IN - BOTTOM - TOP) / rows)
    scale = _Scale.of(panels, labels, columns)
    for page, start in enumerate(range(0, len(panels), rows * columns)):
        shown = panels[start : start + rows * columns]
        figure = Figure(
            key=key,
            caption=caption,
            alt=f"{labels.y} against {labels.x.lower()}. " + " ".join(_in_words(panel, labels) for panel in shown),
            source=source,
            appendix=appendix,
            draw=partial(_draw_page, shown, labels, scale, columns),
            height_in=math.ceil(len(shown) / columns) * row_height + BOTTOM + TOP,
        )
        yield on_page(figure, page)


def _in_words(panel: Histogram, labels: Labels) -> str:
    peaks = []
    for curve in panel.curves:
        if curve.top > 0:
            peak = float(curve.positions[np.nanargmax(curve.values)])
            at = labels.categories[int(peak)] if labels.categories else label(peak)
            peaks.append(f"{curve.name or 'It'} peaks at {at}.")
        else:
            peaks.append(f"{curve.name or 'It'} {'is zero throughout' if curve.is_known else 'has no estimate'}.")
    return " ".join([f"{panel.title}:", *peaks] if panel.title else peaks)


@dataclass(frozen=True)
class _Scale:
    """The x axis that all panels share: its ends, the width of a bin, and its labelled ticks."""

    low: float
    high: float
    step: float
    ticks: dict[float, str]

    @classmethod
    def of(cls, panels: Sequence[Histogram], labels: Labels, columns: int) -> "_Scale":
        positions = np.unique(np.concatenate([curve.positions for panel in panels for curve in panel.curves]))
        step = labels.class_width or (np.diff(positions).min() if len(positions) > 1 else 1)
        low = positions[0] - (0 if labels.class_width else step / 2)
        high = low + positions[-1] - positions[0] + step
        if labels.categories:
            named = list(enumerate(labels.categories))
            return cls(low, high, step, dict(named[:: math.ceil(len(named) / MOST_LABELS)]))
        most = 3 if high >= 1000 and columns > 3 else max(5, 12 // columns)
        found = MaxNLocator(most, integer=True, steps=[1, 2, 5, 10]).tick_values(low, high)
        return cls(low, high, step, {tick: tick_label(tick) for tick in found if low <= tick <= high})


def _draw_page(panels: Sequence[Histogram], labels: Labels, scale: _Scale, columns: int, canvas: Canvas) -> None:
    sketch = _Sketch(canvas, labels, scale, columns, math.ceil(len(panels) / columns))
    for place, panel in enumerate(panels):
        row, column = divmod(place, columns)
        sharing = panels[row * columns : (row + 1) * columns] if labels.headers else [panel]
        top = max(curve.top for other in sharing for curve in other.curves)
        sketch.add_panel(panel, row, column, top, is_lowest=place + columns >= len(panels))
    sketch.add_labels()
    if not labels.headers:
        _legend(canvas, panels)
    sketch.finish()


def _legend(canvas: Canvas, panels: Sequence[Histogram]) -> None:
    looks = {curve.look: curve.name for panel in panels for curve in panel.curves if curve.name and curve.is_known}
    order = [look for look in (BARS, *LINE_LOOKS) if look in looks]
    handles = [Patch(color=BAR_COLOR) if look == BARS else Line2D([], [], **STROKES[look]) for look in order]
    if handles:
        canvas.legend(handles, [looks[look] for look in order], loc="upper center", ncols=4, borderaxespad=0)


class _Sketch:
    """Gathers the bars and lines of a page, to draw each kind in one stroke."""

    def __init__(self, canvas: Canvas, labels: Labels, scale: _Scale, columns: int, rows: int) -> None:
        self.labels, self.scale = labels, scale
        self.page_width, self.page_height = canvas.get_size_inches()
        canvas.set_layout_engine("none")
        self.axes = canvas.add_axes((0, 0, 1, 1), xlim=(0, self.page_width), ylim=(0, self.page_height))
        self.axes.set_axis_off()
        self.width = (self.page_width - LEFT - RIGHT + GUTTER) / columns - GUTTER
        self.lefts = LEFT + (self.width + GUTTER) * np.arange(columns)
        self.row_height = (self.page_height - TOP - BOTTOM) / rows
        self.bars: list[Any] = []
        self.lines: dict[str, list[Any]] = {kind: [] for kind in STROKES}

    def add_panel(self, panel: Histogram, row: int, column: int, top: float, *, is_lowest: bool) -> None:
        left, bottom = self.lefts[column], self.page_height - TOP - (row + 1) * self.row_height
        height = self.row_height - TITLE
        top = top or 1
        ticks = [tick for tick in MaxNLocator(4, steps=[1, 2, 5, 10]).tick_values(0, top) if tick <= top]
        unit = height / top
        self.axes.text(left, bottom + height + 0.02, panel.title, size=8, va="bottom")
        self.lines["axis"] += [[(left, bottom + height), (left, bottom), (left + self.width, bottom)]]
        for tick in ticks:
            y = bottom + tick * unit
            self.lines["grid"] += [[(left, y), (left + self.width, y)]]
            self.lines["axis"] += [[(left - TICK, y), (left, y)]]
            if not (self.labels.headers and column):
                self.axes.text(left - 0.05, y, tick_label(tick), size=7, ha="right", va="center_baseline")
        for position, name in self.scale.ticks.items():
            x = left + self._across(position)
            self.lines["axis"] += [[(x, bottom - TICK), (x, bottom)]]
            if is_lowest:
                self.axes.text(x, bottom - 0.06, name, size=7, ha="center", va="top")
        for curve in panel.curves:
            self._add_curve(curve, left, bottom, unit)
        if not any(curve.is_known for curve in panel.curves):
            self.axes.text(left + self.width / 2, bottom + 0.08, "No estimate", size=7, ha="center", color="0.35")

    def _across(self, position: Any) -> Any:
        return self.width * (position - self.scale.low) / (self.scale.high - self.scale.low)

    def _add_curve(self, curve: Curve, left: float, bottom: float, unit: float) -> None:
        centres, tops = left + self._across(curve.positions + self.labels.class_width / 2), bottom + curve.values * unit
        if curve.look == BARS:
            half = self._across(self.scale.low + self.scale.step) * (0.4 if self.labels.categories else 0.5)
            for x, top in zip(centres, tops, strict=True):
                if top > bottom:
                    self.bars.append([(x - half, bottom), (x - half, top), (x + half, top), (x + half, bottom)])
        elif curve.is_known:
            self.lines[curve.look].append(np.column_stack([centres, tops]))
        for kind, error in zip(("thin", "thick"), curve.errors, strict=False):
            low, high = (np.maximum(tops + sign * error * unit, bottom) for sign in (-1, 1))
            self.lines[kind] += [[(x, a), (x, b)] for x, a, b in zip(centres, low, high, strict=True)]

    def add_labels(self) -> None:
        for left, header in zip(self.lefts, self.labels.headers, strict=False):
            self.axes.text(left + self.width / 2, self.page_height - 0.02, header, ha="center", va="top", weight="bold")
        self.axes.text((LEFT + self.page_width) / 2, 0.02, self.labels.x, ha="center", va="bottom")
        self.axes.text(0.02, (BOTTOM + self.page_height - TOP) / 2, self.labels.y, rotation=90, ha="left", va="center")

    def finish(self) -> None:
        bars = PolyCollection(self.bars, facecolors=BAR_COLOR, linewidths=0, antialiaseds=False)
        self.axes.add_collection(bars, autolim=False)
        for kind, style in STROKES.items():
            self.axes.add_collection(LineCollection(self.lines[kind], **style), autolim=False)
