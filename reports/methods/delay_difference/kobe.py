"""The status (Kobe) plot: each year's fishing mortality and biomass against the reference points."""

from collections.abc import Iterator
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Canvas
from matplotlib.patheffects import withStroke

from fishhouse.reports.kit.exhibits import Figure
from fishhouse.reports.kit.plots import legend_above
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.wording import course, known, setting
from fishhouse.reports.methods.delay_difference.terms import limits_source, only_row

SAFE, WARY, BAD = "#eef7ec", "#fbf0c9", "#efc3b8"  # each is darker than the last, so they also differ in grey
HALO = [withStroke(linewidth=2, foreground="white")]


def kobe(results: Results) -> Iterator[Figure]:
    annual, status = results.table("annual"), only_row(results, "status")
    if annual.b_ratio.isna().all():
        return
    threshold, draws = results.settings.overfished_below, results.table("bootstrap").dropna(subset="b_ratio")

    def draw(canvas: Canvas) -> None:
        axes = canvas.subplots()
        right = 1.08 * pd.Series([1.5, annual.b_ratio.max(), min(status["b_ratio_uci"], 5)]).max()
        top = 1.08 * pd.Series([1.5, annual.f_ratio.max(), min(status["f_ratio_uci"], 5)]).max()
        _quadrants(axes, threshold, right, top)
        if len(draws):
            name = f"Bootstrap of {status['year']}"
            axes.scatter(draws.b_ratio, draws.f_ratio, s=4, color="0.35", alpha=0.3, linewidths=0, label=name)
        _track(axes, annual, status)
        axes.set(xlim=(0, right), ylim=(0, top), xlabel="Average biomass / Bmsy", ylabel="F / Fmsy")
        legend_above(canvas)

    bars = f" Bars are 80% {limits_source(results, 'b_ratio')} limits." if known(status["b_ratio"]) else ""
    yield Figure(
        key="kobe",
        caption="Status of the stock in each year. Overfishing occurs above the horizontal line, and the stock is "
        f"overfished to the left of the vertical line at {setting(threshold)} × Bmsy.{bars}",
        alt=f"F over Fmsy against biomass over Bmsy. The first {course(annual, 'f_ratio')}. "
        f"The second {course(annual, 'b_ratio')}.",
        source=["annual", "status", "bootstrap"],
        draw=draw,
        height_in=4.6,
    )


def _quadrants(axes: Axes, threshold: float, right: float, top: float) -> None:
    axes.fill_between([0, threshold], 0, 1, color=WARY, linewidth=0)
    axes.fill_between([0, threshold], 1, top, color=BAD, linewidth=0)
    axes.fill_between([threshold, right], 0, 1, color=SAFE, linewidth=0)
    axes.fill_between([threshold, right], 1, top, color=WARY, linewidth=0)
    axes.axhline(1, color="black", linewidth=0.7)
    axes.axvline(threshold, color="black", linewidth=0.7)
    axes.axvline(1, color="black", linewidth=0.6, linestyle=":")


def _track(axes: Axes, annual: pd.DataFrame, status: dict[str, Any]) -> None:
    recent = annual.tail(5)
    [line] = axes.plot(recent.b_ratio, recent.f_ratio, markersize=4, zorder=2.5, label="Last five years")
    earlier = annual.iloc[:-4]
    axes.plot(earlier.b_ratio, earlier.f_ratio, "o-", color=line.get_color(), alpha=0.4, lw=0.5, label="Earlier years")
    shown = annual.dropna(subset="b_ratio")
    named = (shown.year % 5 == 0) | shown.year.isin([shown.year.min(), shown.year.max()])
    for row in shown[named].itertuples():
        weight = "bold" if row.year == status["year"] else "normal"
        at: dict[str, Any] = {"xytext": (4, 4), "textcoords": "offset points", "path_effects": HALO, "zorder": 5}
        axes.annotate(row.year, (row.b_ratio, row.f_ratio), size=8, weight=weight, color=line.get_color(), **at)
    if known(status["b_ratio"]):
        b, f = status["b_ratio"], status["f_ratio"]
        axes.hlines(f, status["b_ratio_lci"], status["b_ratio_uci"], color="black", linewidth=1.3, zorder=3)
        axes.vlines(b, status["f_ratio_lci"], status["f_ratio_uci"], color="black", linewidth=1.3, zorder=3)
        axes.plot(b, f, "D", color="white", markeredgecolor="black", markersize=6, zorder=4, label=str(status["year"]))
