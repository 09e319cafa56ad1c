"""For each series, the figures that show how well its models fit and which factor moved its index."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Canvas

from fishhouse.analysis.engine.groups import Group, rows_of
from fishhouse.common.phrases import in_group
from fishhouse.reports.kit.exhibits import Figure
from fishhouse.reports.kit.plots import GREY, PAGE_HEIGHT_IN, by_year, from_zero, legend_above, whole_numbers
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.wording import course, fixed, sentence_case
from fishhouse.reports.methods.cpue_index.terms import COMPONENTS, Terms, factor_name

GUIDE: dict[str, Any] = {"color": GREY, "linewidth": 0.6, "linestyle": "-", "marker": ""}
INFLUENCE_STYLES = {
    "positive": {"color": "C2", "marker": "^", "linestyle": "-", "label": "Influence on the positive rate"},
    "binomial": {"color": "black", "marker": "x", "linestyle": ":", "label": "Influence on the odds of a catch"},
}
RESIDUAL = "Residual (SD)"


def diagnostic_figures(results: Results, terms: Terms) -> Iterator[Figure]:
    groups = [group for group, _ in results.groups("summary")]
    for make in (_influence, _fit):
        for number, group in enumerate(groups, start=1):
            yield from make(results, terms, group, number)


def _influence(results: Results, terms: Terms, group: Group, number: int) -> Iterator[Figure]:
    steps = [rows for _, rows in rows_of(results.table("index_steps"), group).groupby("position")]
    influence = rows_of(results.table("influence"), group).dropna(subset="influence")
    if len(steps) < 2 or steps[0]["value"].notna().sum() < 2:
        return
    described = " ".join(f"With {factor_name(rows['factor'].iloc[0])}, the index {course(rows)}." for rows in steps)
    yield Figure(
        key=f"influence_{number}",
        caption=f"Step and influence plots{in_group(group)}. Left: the index as each factor joins the models that "
        "have it. Right: that factor's influence; above 1, the year's trips fell in levels with high catches, and "
        "standardization lowers its index.",
        alt=f"The index and each factor's influence against year. {described}",
        source=["index_steps", "influence"],
        draw=partial(_draw_steps, steps, influence),
        height_in=min(max(0.7 * len(steps) + 0.2, 2.4), PAGE_HEIGHT_IN),
    )


def _draw_steps(steps: list[pd.DataFrame], influence: pd.DataFrame, canvas: Canvas) -> None:
    grid = canvas.subplots(len(steps) - 1, 2, sharex=True, sharey="col", squeeze=False)
    for (left, right), before, after in zip(grid, steps, steps[1:], strict=False):
        factor = after["factor"].iloc[0]
        by_year(left, before, label="Index without the factor", color="0.6", marker="s", linestyle="--")
        by_year(left, after, label="Index with it", color="C0", marker="o", linestyle="-")
        left.set_title(f"{'Year' if before is steps[0] else '…'} + {factor_name(factor)}", loc="left")
        right.axhline(1, **GUIDE)
        right.set_title(sentence_case(factor_name(factor)), loc="left")
        for component, style in INFLUENCE_STYLES.items():
            by_year(right, rows_of(influence, {"component": component, "factor": factor}), "influence", **style)
        left.set_ylabel("Index")
        right.set_ylabel("Influence")
    canvas.supxlabel("Year")
    legend_above(canvas)


def _fit(results: Results, terms: Terms, group: Group, number: int) -> Iterator[Figure]:
    names = ["annual", "fitted_tenths", "residuals", "residual_quantiles"]
    annual, tenths, residuals, quantiles = (rows_of(results.table(name), group) for name in names)
    if annual["positive_cpue"].isna().all():
        return

    def draw(canvas: Canvas) -> None:
        axes = canvas.subplot_mosaic("aab;cde")
        _proportion_by_year(axes["a"], annual)
        _proportion_by_fit(axes["b"], rows_of(tenths, {"component": "binomial"}))
        _spread(axes["c"], residuals, "year", "Year")
        whole_numbers(axes["c"].xaxis, 4)
        _spread(axes["d"], rows_of(tenths, {"component": "positive"}), "fitted", f"Fitted rate ({terms.unit})")
        _quantiles(axes["e"], quantiles)
        for letter, panel in axes.items():
            panel.set_title(f"({letter})", loc="left")

    yield Figure(
        key=f"diagnostics_{number}",
        caption=f"Diagnostics{in_group(group)}. The {COMPONENTS['binomial']} (a) by year and (b) in each tenth of the "
        f"fitted values. Deviance residuals of the {COMPONENTS['positive']} model (c) by year and (d) in each tenth of "
        "the fitted values, as median, quartiles and 5th and 95th percentiles; and (e) their normal Q-Q plot.",
        alt=f"Five panels. The proportion of positive trips {course(annual, 'positive_share')}. The median residual "
        f"lies between {fixed(residuals['residual_50'].min())} and {fixed(residuals['residual_50'].max())}.",
        source=names,
        draw=draw,
        height_in=3.45,
    )


def _proportion_by_year(axes: Axes, annual: pd.DataFrame) -> None:
    by_year(axes, annual, "probability", label="Standardized")
    by_year(axes, annual, "positive_share", label="Observed")
    from_zero(axes)
    axes.set(xlabel="Year", ylabel="Proportion positive", ylim=(0, 1.04))
    axes.legend(ncols=2)


def _proportion_by_fit(axes: Axes, tenths: pd.DataFrame) -> None:
    axes.plot(tenths["fitted"], tenths["positive_share"], linestyle="none", markersize=4)
    axes.set(xlim=axes.get_xlim(), ylim=axes.get_ylim(), xlabel="Fitted proportion", ylabel="Observed proportion")
    axes.axline((0, 0), slope=1, **GUIDE)


def _spread(axes: Axes, rows: pd.DataFrame, column: str, label: str) -> None:
    rows = rows.dropna(subset="residual_50")
    axes.axhline(0, **GUIDE)
    axes.vlines(rows[column], rows["residual_05"], rows["residual_95"], color="C0", linewidth=0.7)
    axes.vlines(
        rows[column], rows["residual_25"], rows["residual_75"], color="C0", linewidth=min(4, 60 / max(len(rows), 1))
    )
    axes.plot(rows[column], rows["residual_50"], linestyle="none", marker="_", markersize=4, color="C1")
    axes.set(xlabel=label, ylabel=RESIDUAL)


def _quantiles(axes: Axes, quantiles: pd.DataFrame) -> None:
    axes.axline((0, 0), slope=1, **GUIDE)
    axes.plot(quantiles["normal_quantile"], quantiles["residual"], linestyle="none", markersize=2.2)
    axes.set(xlabel="Normal quantile", ylabel=RESIDUAL)
