"""The pieces that methods' figures are drawn from."""

import math
import textwrap
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure as Canvas
from matplotlib.ticker import FixedLocator, FuncFormatter, MaxNLocator

from fishhouse.analysis.engine.groups import Group
from fishhouse.reports.kit.exhibits import Figure
from fishhouse.reports.kit.names import group_title, level_name

GREY = "0.45"
FILLS = ("#12355b", "#e8a04c", "#3d8f7a", "#c5dbef", "#a23b72", "#e6d56f", "#555555", "#bbbbbb")
"""Neighbours differ in lightness, so that they can be told apart in grey."""
PAGE_HEIGHT_IN = 7.8
"""The tallest figure that leaves room on its page for a caption."""
HALF_PAGE_IN = 3.65
"""The tallest figure of which two share a page."""


def tick_label(value: float) -> str:
    return f"{value:z,.10g}".replace("-", "−")


def thousands(axis: Any) -> None:
    """Plain numbers with separators, never an offset or a power of ten in the corner."""
    axis.set_major_formatter(FuncFormatter(lambda value, _: tick_label(value)))


def whole_numbers(axis: Any, ticks: int = 8) -> None:
    """Ticks for years or ages."""
    axis.set_major_locator(MaxNLocator(ticks, integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    axis.set_major_formatter("{x:.0f}")


def log_scale(axes: Axes) -> None:
    """Make both axes logarithmic, with plain numbers at enough ticks to read them. Call it after plotting."""
    if not any(np.size(line.get_xydata()) for line in axes.lines) and not axes.collections:
        axes.set(xlim=(0.1, 10), ylim=(0.1, 10))  # all is withheld, and the default limits take in zero
    axes.set(xscale="log", yscale="log")
    axes.minorticks_off()
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(FixedLocator(log_ticks(*axis.get_view_interval()), nbins=8))
        thousands(axis)


def log_ticks(low: float, high: float) -> list[float]:
    """The roundest numbers of which at least three lie between two positive limits."""
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    for digits in ((1,), (1, 3), (1, 2, 5), (1, 2, 3, 5, 7)):
        ticks = [tick for power in powers for digit in digits if low <= (tick := digit * 10.0**power) <= high]
        if len(ticks) >= 3:
            return ticks
    return [tick for tick in MaxNLocator(5, min_n_ticks=3).tick_values(low, high) if low <= tick <= high]


def by_year(axes: Axes, frame: pd.DataFrame, column: str = "value", band: Sequence[str] = (), **style: Any) -> None:
    """A series against year, broken where a year is missing, between the limits in the two `band` columns."""
    if frame.empty:
        style["label"] = None
        axes.plot([], [], **style)  # takes its turn of the line styles, so that panels agree
        return
    years = range(int(frame.year.min()), int(frame.year.max()) + 1)
    series = frame.set_index("year")[[column, *band]].astype(float).reindex(years)
    [line] = axes.plot(series.index, series[column], **style)
    if band:
        lower, upper = (series[limit] for limit in band)
        axes.fill_between(series.index, lower, upper, color=line.get_color(), alpha=0.2, linewidth=0)
        alone = lower.shift(1).isna() & lower.shift(-1).isna()  # a band needs two years to have any width
        axes.vlines(series.index[alone], lower[alone], upper[alone], color=line.get_color(), alpha=0.3, linewidth=3)
    whole_numbers(axes.xaxis)
    thousands(axes.yaxis)


def stacked(axes: Axes, frame: pd.DataFrame, parts: str, column: str = "value", over: str = "year") -> None:
    """Bars of `column`, stacked by the levels of `parts`. A missing value adds nothing, so the caption should say so.

    Panels share their colours if `parts` is categorical. Otherwise the largest level is lowest. If there are more
    levels than can be told apart, the last are drawn as one.
    """
    known = frame[frame[column].notna()].astype({column: float})
    if known.empty:
        return
    wide = known.groupby([over, parts], observed=False, dropna=False)[column].sum().unstack(fill_value=0)
    if not isinstance(frame[parts].dtype, pd.CategoricalDtype):
        wide = wide[wide.sum().sort_values(ascending=False, kind="stable").index]
    layers = [(level_name(parts, level), wide.iloc[:, place]) for place, level in enumerate(wide.columns)]
    if len(layers) > len(FILLS):
        layers[len(FILLS) - 1 :] = [("All others", wide.iloc[:, len(FILLS) - 1 :].sum(axis=1))]
    at, bottom = wide.index.to_numpy(float), np.zeros(len(wide))
    for (name, heights), fill in zip(layers, FILLS, strict=False):
        top = bottom + heights.to_numpy()
        bars = [
            [(x - 0.42, a), (x - 0.42, b), (x + 0.42, b), (x + 0.42, a)]
            for x, a, b in zip(at, bottom, top, strict=True)
        ]
        axes.add_collection(PolyCollection(bars, facecolors=fill, edgecolors="white", linewidths=0.2, label=name))
        bottom = top
    whole_numbers(axes.xaxis)
    thousands(axes.yaxis)
    from_zero(axes)


def from_zero(axes: Axes) -> None:
    """Include zero on the y axis. Call it after plotting."""
    axes.update_datalim([(0, 0)], updatex=False)
    axes.autoscale_view()
    axes.set_ylim(bottom=0)


def one_series(frame: pd.DataFrame, column: str = "value", band: Sequence[str] = ()) -> Callable[[Axes], None]:
    """The drawing of a panel that has a single series against year, from zero."""

    def draw(axes: Axes) -> None:
        by_year(axes, frame, column, band)
        from_zero(axes)

    return draw


def on_page(figure: Figure, page: int) -> Figure:
    """A figure as one of several pages, counted from 0. The first keeps its key; the rest continue it."""
    if not page:
        return figure
    return replace(figure, key=f"{figure.key}_{page + 1}", caption=f"{figure.caption} Continued.", continues=figure.key)


def legend_above(canvas: Canvas) -> None:
    """One legend for all panels, where it covers no data."""
    entries = {
        text: handle for axes in canvas.axes for handle, text in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    if entries:
        canvas.legend(entries.values(), entries.keys(), loc="outside upper center", ncols=min(len(entries), 4))


@dataclass(frozen=True)
class Panel:
    """One plot among several: its title, what it shows in words (for alt text), and how to draw it."""

    title: str
    alt: str
    draw: Callable[[Axes], None]


def group_panel(group: Group, alt: str, draw: Callable[[Axes], None]) -> Panel:
    return Panel(group_title(group), alt, draw)


def panel_figures(
    panels: Sequence[Panel],
    *,
    key: str,
    caption: str,
    source: Sequence[str],
    x: str,
    y: str,
    columns: int = 1,
    row_height_in: float = 2.1,
    shared_y: bool = False,
    appendix: str = "",
) -> Iterator[Figure]:
    """A grid of panels with common axis labels and legend, as one figure per page.

    One that would take a little over half a page is made to share it.
    """
    columns = max(min(columns, len(panels)), 1)
    per_page = columns * int(PAGE_HEIGHT_IN / row_height_in)
    for page, start in enumerate(range(0, len(panels), per_page)):
        shown = panels[start : start + per_page]
        rows = math.ceil(len(shown) / columns)
        described = " ".join(f"{panel.title}: {panel.alt}" if panel.title else panel.alt for panel in shown)
        height = min(max(rows * row_height_in + 0.6, 3.0), PAGE_HEIGHT_IN)
        figure = Figure(
            key=key,
            caption=caption,
            alt=f"{y} against {x[:1].lower()}{x[1:]}. {described}",
            source=source,
            appendix=appendix,
            draw=_Grid(shown, rows, columns, x, y, shared_y),
            height_in=HALF_PAGE_IN if HALF_PAGE_IN < height < 5 else height,
        )
        yield on_page(figure, page)


@dataclass(frozen=True)
class _Grid:
    panels: Sequence[Panel]
    rows: int
    columns: int
    x: str
    y: str
    shared_y: bool

    def __call__(self, canvas: Canvas) -> None:
        grid = canvas.add_gridspec(self.rows, self.columns)
        for position, panel in enumerate(self.panels):
            axes = canvas.add_subplot(grid[position])
            panel.draw(axes)
            axes.set_title(textwrap.fill(panel.title, 90 // self.columns), loc="left")
        if self.shared_y:
            limits = [limit for axes in canvas.axes for limit in axes.get_ylim()]
            for position, axes in enumerate(canvas.axes):
                axes.set_ylim(min(limits), max(limits))
                axes.tick_params(labelleft=position % self.columns == 0)
        canvas.supxlabel(self.x)
        canvas.supylabel(self.y)
        legend_above(canvas)
