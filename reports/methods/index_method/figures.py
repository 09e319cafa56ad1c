"""The index method's figures."""

from collections.abc import Iterator
from functools import partial

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Canvas

from fishhouse.reports.kit.exhibits import Figure
from fishhouse.reports.kit.plots import GREY, by_year, from_zero, log_scale, thousands, whole_numbers
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.wording import course, fixed, known, number

LABELS = {
    "catch_mt": "Catch (t)",
    "index": "Index",
    "relative_f": "Relative F (1,000 t per unit of index)",
    "replacement_ratio": "Replacement ratio",
}
POINTS = {"linestyle": "none", "marker": "o"}


def figures(results: Results, survey: str) -> Iterator[Figure]:
    annual, fit = results.table("annual"), results.table("reference").iloc[0]
    estimate = f"{number(fit.replacement_f)}, with 80% limits of {number(fit.lci)} and {number(fit.uci)}"
    yield Figure(
        key="six_panels",
        caption=f"The index method with {survey}. Solid lines are the robust regression (A) and lowess smooths (B, D, "
        "E, F). Dashed and dotted lines mark a ratio of 1, and any replacement F with its 80% limits. Relative F is "
        "also the exploitation index.",
        alt=f"Six panels. Relative F {course(annual, 'relative_f')}. The replacement ratio "
        f"{course(annual, 'replacement_ratio')}. The replacement F is {estimate}.",
        source=["annual", "reference", "fitted_line", "trends"],
        draw=partial(_six_panels, annual, fit, results.table("fitted_line"), results.table("trends")),
        height_in=5.1,
    )
    lags = results.table("cross_correlations")
    yield Figure(
        key="diagnostics",
        caption=f"Left: cross-correlation of log relative F with the log replacement ratio from {survey}; dotted lines "
        "bound what chance would give in unrelated series. Right: the bootstrap distribution of the replacement F, "
        "without its outer 1% on each side.",
        alt=f"The correlation at lag 0 is {fixed(fit.correlation)}. The replacement F is {estimate}.",
        source=["cross_correlations", "bootstrap", "reference"],
        draw=partial(_diagnostics, lags, results.table("bootstrap").replacement_f.dropna(), fit),
        height_in=2.1,
    )


def _six_panels(annual: pd.DataFrame, fit: pd.Series, line: pd.DataFrame, trends: pd.DataFrame, canvas: Canvas) -> None:
    a, b, c, d, e, f = canvas.subplots(3, 2).flat
    positive = annual[(annual.relative_f > 0) & (annual["index"] > 0)]
    for axes, quantity in ((a, "replacement_ratio"), (c, "index")):
        axes.plot(positive.relative_f, positive[quantity], **POINTS)
        axes.set(xlabel=LABELS["relative_f"], ylabel=LABELS[quantity])
        log_scale(axes)
        _mark_replacement_f(axes, fit)
    line = line.sort_values("relative_f")
    a.plot(line.relative_f, line.replacement_ratio, color="black", linestyle="-", marker="")
    for axes, quantity in ((b, "replacement_ratio"), (d, "index"), (e, "catch_mt"), (f, "relative_f")):
        by_year(axes, annual, quantity, **POINTS)
        by_year(axes, trends[trends.quantity == quantity], color="black", linestyle="-", marker="")
        axes.set(xlabel="Year", ylabel=LABELS[quantity].split(" (1")[0])
        from_zero(axes)
    _mark_replacement_f(f, fit, horizontal=True)
    for axes in (a, b):
        axes.axhline(1, color=GREY, linestyle="--", linewidth=0.8)
    for letter, axes in zip("ABCDEF", canvas.axes, strict=True):
        axes.set_title(letter, loc="left")


def _diagnostics(lags: pd.DataFrame, replicates: pd.Series, fit: pd.Series, canvas: Canvas) -> None:
    left, right = canvas.subplots(1, 2)
    left.bar(lags.lag, lags.correlation, width=0.6)
    for sign in (-1, 1):
        left.plot(lags.lag, sign * lags.chance_limit, color=GREY, linestyle=":", marker="")
    left.set(xlabel="Years by which the ratio follows relative F", ylabel="Correlation", ylim=(-1, 1))
    whole_numbers(left.xaxis)
    if len(replicates):
        right.hist(replicates, bins=30, range=tuple(replicates.quantile([0.01, 0.99])))
        right.set(xlabel="Replacement F (1,000 t per unit of index)", ylabel="Replicates")
        thousands(right.xaxis)
        _mark_replacement_f(right, fit)
    else:
        right.set_axis_off()
        right.text(0.5, 0.5, "No replacement F", horizontalalignment="center")


def _mark_replacement_f(axes: Axes, fit: pd.Series, *, horizontal: bool = False) -> None:
    for value, style in ((fit.replacement_f, "--"), (fit.lci, ":"), (fit.uci, ":")):
        if known(value):
            (axes.axhline if horizontal else axes.axvline)(value, color="black", linestyle=style, linewidth=0.8)
