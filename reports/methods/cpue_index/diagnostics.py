"""For each series, the figures that show its covariates, which term moved its index, and how well it fits."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure as Canvas
from matplotlib.ticker import FixedLocator

from fishhouse.analysis.engine.groups import Group, rows_of
from fishhouse.reports.kit.exhibits import Figure
from fishhouse.reports.kit.plots import (
    GREY,
    PAGE_HEIGHT_IN,
    by_year,
    from_zero,
    legend_above,
    log_ticks,
    thousands,
    whole_numbers,
)
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.wording import course, fixed, heading, in_group, number, sentence_case
from fishhouse.reports.methods.cpue_index.claims import RESPONSES, covariate_effects
from fishhouse.reports.methods.cpue_index.terms import Terms, factor_name

GUIDE: dict[str, Any] = {"color": GREY, "linewidth": 0.6, "linestyle": "-", "marker": ""}
INFLUENCE_STYLES = {
    "positive": {"color": "C2", "marker": "^", "linestyle": "-", "label": "Influence on the positive rate"},
    "binomial": {"color": "black", "marker": "x", "linestyle": ":", "label": "Influence on the odds of a catch"},
    "count": {"color": "C2", "marker": "^", "linestyle": "-", "label": "Influence on the count"},
    "zero": {"color": "black", "marker": "x", "linestyle": ":", "label": "Influence on excess zeros"},
}
RESIDUAL = "Residual (SD)"


def diagnostic_figures(results: Results, terms: Terms) -> Iterator[Figure]:
    groups = [group for group, _ in results.groups("summary")]
    for make in (_effects, _influence, _fit if results.settings.distribution == "delta" else _count_fit):
        for place, group in enumerate(groups, start=1):
            yield from make(results, terms, group, place)


def _effects(results: Results, terms: Terms, group: Group, place: int) -> Iterator[Figure]:
    effects = rows_of(results.table("effects"), group).dropna(subset=["covariate_value", "effect"])
    effects = effects[effects["effect"] > 0]
    if len(effects):
        rows = max(effects["factor"].nunique() if effects["component"].nunique() > 1 else 0, 1)
        yield Figure(
            key=f"effects_{place}",
            caption=f"Fitted effect of each covariate on {terms.species}{in_group(group)}, as a multiple of its "
            "average effect, with approximate 95% limits (shaded). Each curve spans the central 98% of the "
            f"{terms.samples}.",
            alt=f"{sentence_case(covariate_effects(effects, []))}.",
            source=["effects"],
            draw=partial(_draw_effects, effects),
            height_in=min(1.75 * rows + 0.6 * (rows == 1), PAGE_HEIGHT_IN),
        )


def _draw_effects(effects: pd.DataFrame, canvas: Canvas) -> None:
    factors, components = (sorted(set(effects[column])) for column in ("factor", "component"))
    shape = (len(factors), len(components)) if len(components) > 1 else (1, len(factors))
    for (factor, component), curve in effects.groupby(["factor", "component"]):
        axes = canvas.add_subplot(*shape, 1 + factors.index(factor) * len(components) + components.index(component))
        axes.axhline(1, **GUIDE)
        axes.plot(curve["covariate_value"], curve["effect"], marker="")
        axes.fill_between(curve["covariate_value"], curve["lci"], curve["uci"], alpha=0.2, linewidth=0)
        low, high = min(curve["effect"].min(), 1), max(curve["effect"].max(), 1)
        limits = max(min(curve["lci"].min(), low) / 1.1, low / 3), min(max(curve["uci"].max(), high) * 1.1, high * 3)
        axes.set(xlabel=heading(factor), ylabel="Multiple", yscale="log", ylim=limits)
        _plain_log_ticks(axes.yaxis)
        axes.set_title(sentence_case(RESPONSES[component].removeprefix("the ")), loc="left")


def _influence(results: Results, terms: Terms, group: Group, place: int) -> Iterator[Figure]:
    steps = [rows for _, rows in rows_of(results.table("index_steps"), group).groupby("position")]
    influence = rows_of(results.table("influence"), group).dropna(subset="influence")
    if len(steps) < 2 or steps[0]["value"].notna().sum() < 2:
        return
    described = " ".join(f"With {factor_name(rows['factor'].iloc[0])}, the index {course(rows)}." for rows in steps)
    yield Figure(
        key=f"influence_{place}",
        caption=f"Step and influence plots for {terms.species}{in_group(group)}. Left: the index as each term joins "
        f"the models that have it. Right: that term's influence; above 1, the year's {terms.samples} were made where "
        "the term favors a catch, and standardization lowers its index."
        + " For excess zeros the reverse holds."
        * ("zero" in set(influence["component"])),
        alt=f"The index and each factor's influence against year. {described}",
        source=["index_steps", "influence"],
        draw=partial(_draw_steps, steps, influence),
        height_in=min(max(1.05 * len(steps) - 0.45, 2.4), PAGE_HEIGHT_IN),
    )


def _draw_steps(steps: list[pd.DataFrame], influence: pd.DataFrame, canvas: Canvas) -> None:
    grid = canvas.subplots(len(steps) - 1, 2, sharex=True, sharey="col", squeeze=False)
    for (left, right), before, after in zip(grid, steps, steps[1:], strict=False):
        factor = after["factor"].iloc[0]
        by_year(left, before, label="Index without the term", color="0.6", marker="s", linestyle="--")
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


def _fit(results: Results, terms: Terms, group: Group, place: int) -> Iterator[Figure]:
    names = ["annual", "fitted_tenths", "residuals", "residual_quantiles"]
    annual, tenths, residuals, quantiles = (rows_of(results.table(name), group) for name in names)
    if annual["positive_cpue"].isna().all():
        return

    def draw(canvas: Canvas) -> None:
        axes = canvas.subplot_mosaic("aab;cde")
        _proportion_by_year(axes["a"], annual)
        _proportion_by_fit(axes["b"], rows_of(tenths, {"component": "binomial"}))
        _spread(axes["c"], residuals, "year", "Year")
        whole_numbers(axes["c"].xaxis, 5)
        _spread(axes["d"], rows_of(tenths, {"component": "positive"}), "fitted", "Fitted catch rate")
        _quantiles(axes["e"], quantiles)
        _letter(axes)

    yield Figure(
        key=f"diagnostics_{place}",
        caption=f"Diagnostics for {terms.species}{in_group(group)}. The proportion positive (a) by year and (b) in "
        "each tenth of the fitted values. Deviance residuals of the positive catch rate (c) by year and (d) in each "
        "tenth of the fitted values, as median, quartiles and 5th and 95th percentiles; and (e) their normal Q-Q plot.",
        alt=f"Five panels. The proportion positive {course(annual, 'positive_share')}. The median residual "
        f"lies between {fixed(residuals['residual_50'].min())} and {fixed(residuals['residual_50'].max())}.",
        source=names,
        draw=draw,
        height_in=3.45,
    )


def _count_fit(results: Results, terms: Terms, group: Group, place: int) -> Iterator[Figure]:
    names = ["count_frequencies", "fitted_tenths", "residuals", "residual_quantiles"]
    classes, tenths, residuals, quantiles = (rows_of(results.table(name), group) for name in names)
    if residuals["residual_50"].isna().all():
        return
    classes, tenths = classes.dropna(subset=["observed"]), rows_of(tenths, {"component": "count"})

    def draw(canvas: Canvas) -> None:
        axes = canvas.subplot_mosaic("aaa;bcd")
        _frequencies(axes["a"], classes, sentence_case(terms.samples))
        _spread(axes["b"], residuals, "year", "Year")
        whole_numbers(axes["b"].xaxis, 5)
        _spread(axes["c"], tenths, "fitted", "Fitted count")
        if tenths["fitted"].nunique() > 1:
            axes["c"].set_xscale("log")
            _plain_log_ticks(axes["c"].xaxis)
        _quantiles(axes["d"], quantiles)
        _letter(axes)

    yield Figure(
        key=f"diagnostics_{place}",
        caption=f"Diagnostics for {terms.species}{in_group(group)}. (a) Observed and expected numbers of "
        f"{terms.samples} by their count. Randomized quantile residuals (b) by year and (c) in each tenth of the "
        "fitted values, as median, quartiles and 5th and 95th percentiles; and (d) their normal Q-Q plot.",
        alt=f"Four panels. The median residual lies between {fixed(residuals['residual_50'].min())} and "
        f"{fixed(residuals['residual_50'].max())}.",
        source=names,
        draw=draw,
        height_in=3.6,
    )


def _plain_log_ticks(axis: Axis) -> None:
    axis.minorticks_off()
    axis.set_major_locator(FixedLocator(log_ticks(*axis.get_view_interval()), nbins=6))
    thousands(axis)


def _letter(axes: dict[str, Axes]) -> None:
    for letter, panel in axes.items():
        panel.set_title(f"({letter})", loc="left")


def _frequencies(axes: Axes, classes: pd.DataFrame, samples: str) -> None:
    names = [
        f"{number(least)}+" if pd.isna(most) else "–".join(dict.fromkeys(map(number, (least, most))))
        for least, most in zip(classes["least_count"], classes["most_count"], strict=True)
    ]
    places = range(len(names))
    axes.bar(places, classes["observed"].astype(float), color="0.75", label="Observed")
    axes.plot(places, classes["expected"], linestyle="none", markersize=4, label="Expected")
    axes.set_xticks(places, names, rotation=30 * (len(names) > 11))
    axes.set(xlabel="Count", ylabel=samples)
    thousands(axes.yaxis)
    axes.legend(ncols=2)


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
