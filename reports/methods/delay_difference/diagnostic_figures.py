"""The figures that show how far the fit can be trusted."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Canvas
from matplotlib.ticker import MaxNLocator

from fishhouse.common.phrases import label
from fishhouse.reports.kit.exhibits import Figure
from fishhouse.reports.kit.plots import (
    GREY,
    Panel,
    by_year,
    from_zero,
    legend_above,
    panel_figures,
    thousands,
    whole_numbers,
)
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.wording import course, fixed, heading, number
from fishhouse.reports.methods.delay_difference.terms import (
    DIAGNOSTICS,
    QUANTITIES,
    SYMBOLS,
    TRENDS,
    estimates_of,
    profile_name,
    runs,
)

SURVEYS_PER_PAGE = 5
FULL: dict[str, Any] = {"label": "Full fit", "color": "#12355b", "linewidth": 1.6, "marker": "", "zorder": 3}
PEELED: dict[str, Any] = {"label": "Fit ending at the dot", "color": "#d9730d", "marker": "o", "markevery": [-1]}


def diagnostic_figures(results: Results) -> Iterator[Figure]:
    for draw in (_bootstrap, _fits, _catchability, _profiles, _retrospective):
        yield from draw(results)


def _bootstrap(results: Results) -> Iterator[Figure]:
    draws = results.table("bootstrap").dropna(subset="f")
    latest = {name: estimates_of(results, name).iloc[-1] for name in ("average_biomass_mt", "f")}
    latest = {name: row for name, row in latest.items() if row.limits_from == "bootstrap" and row.estimate > 0}
    if draws.empty or not latest:
        return

    def draw(canvas: Canvas) -> None:
        grid = canvas.subplots(2, len(latest), sharex="col", squeeze=False)
        for (name, row), (above, below) in zip(latest.items(), grid.T, strict=True):
            _distribution(above, below, draws[name], row)
            below.set_xlabel(f"{QUANTITIES[name]} in {row.year}")
        grid[0, 0].set_ylabel("Replicates")
        grid[1, 0].set_ylabel("Cumulative share")
        legend_above(canvas)

    yield Figure(
        key="bootstrap",
        caption=f"Bootstrap distributions of the stock in {draws.year.max()}, from {len(draws):,} replicates. Up to "
        "2% of them lie beyond the right of each axis.",
        alt=" ".join(
            f"{QUANTITIES[name]}: 80% of replicates lie between {number(row.lci)} and {number(row.uci)}."
            for name, row in latest.items()
        ),
        source=["bootstrap", "estimates"],
        draw=draw,
    )


def _distribution(above: Axes, below: Axes, draws: pd.Series, row: pd.Series) -> None:
    right = max(draws.quantile(0.98), 1.05 * row.estimate)
    above.hist(draws, bins=np.linspace(0, right, 36).tolist(), color="0.75", edgecolor="white")
    below.ecdf(draws, marker="")
    for axes in (above, below):
        axes.axvline(row.estimate, color="black", linewidth=0.9, label="Estimate")
        for limit in (row.lci, row.uci):
            axes.axvline(limit, color="black", linewidth=0.9, linestyle="--", label="80% limits")
    below.set_xlim(0, right)
    below.xaxis.set_major_locator(MaxNLocator(5))
    thousands(below.xaxis)


def _fits(results: Results) -> Iterator[Figure]:
    residuals, surveys = results.table("residuals"), results.settings.surveys
    for page, start in enumerate(range(0, len(surveys), SURVEYS_PER_PAGE)):
        shown = {
            heading(survey.name) + ("" if survey.weight else " (not fitted)"): residuals[
                residuals.survey == survey.name
            ]
            for survey in surveys[start : start + SURVEYS_PER_PAGE]
        }
        yield Figure(
            key=f"fits_{page + 1}" if page else "fits",
            continues="fits" if page else "",
            caption="Each survey beside the model's prediction, in the survey's own unit, and its standardized "
            "residuals against year and against the prediction." + " Continued." * bool(page),
            alt=" ".join(f"{name}: residuals {course(rows, 'standardized')}." for name, rows in shown.items()),
            source=["residuals"],
            draw=partial(_draw_fits, shown),
            height_in=1.42 * len(shown) + 0.65,
        )


def _draw_fits(surveys: dict[str, pd.DataFrame], canvas: Canvas) -> None:
    grid = canvas.subplots(len(surveys), 3, squeeze=False, width_ratios=[3, 2, 1.6])
    for (name, rows), (fit, in_time, by_size) in zip(surveys.items(), grid, strict=True):
        by_year(fit, rows, "predicted", marker="", label="Predicted")
        by_year(fit, rows, "observed", linestyle="none", marker="o", label="Observed")
        from_zero(fit)
        fit.set_title(name, loc="left")
        fit.set_ylabel("Survey")
        in_time.bar(rows.year, rows.standardized, color=GREY)
        in_time.set_ylabel("Residual (SD)")
        whole_numbers(in_time.xaxis, 4)
        whole_numbers(fit.xaxis, 5)
        by_size.sharey(in_time)
        by_size.plot(rows.predicted, rows.standardized, linestyle="none", marker="o", color=GREY)
        by_size.xaxis.set_major_locator(MaxNLocator(3))
        thousands(by_size.xaxis)
        for axes in (in_time, by_size):
            axes.axhline(0, color="black", linewidth=0.5)
    for axes, text in zip(grid[-1], ("Year", "Year", "Predicted"), strict=True):
        axes.set_xlabel(text)
    canvas.align_ylabels()
    legend_above(canvas)


def _catchability(results: Results) -> Iterator[Figure]:
    def draw(rows: pd.DataFrame, axes: Axes) -> None:
        by_year(axes, rows, "q", drawstyle="steps-mid")
        axes.yaxis.set_major_formatter(lambda q, _: np.format_float_positional(q, 4, fractional=False, trim="-"))
        from_zero(axes)

    residuals, panels = results.table("residuals"), []
    for survey in (survey for survey in results.settings.surveys if survey.covariates):
        rows = residuals[residuals.survey == survey.name]
        title = f"{heading(survey.name)} ({', '.join(survey.covariates)})"
        panels.append(Panel(title, f"Catchability {course(rows, 'q')}.", partial(draw, rows)))
    return panel_figures(
        panels,
        key="catchability",
        caption="Catchability of the surveys that have covariates, in each survey's unit per metric ton.",
        source=["residuals"],
        x="Year",
        y="Catchability (q)",
        columns=2,
        appendix=DIAGNOSTICS,
    )


def _profiles(results: Results) -> Iterator[Figure]:
    tried, annual = runs(results), results.table("profile_annual")
    for _, family in tried[tried.value.notna()].groupby("family", sort=False):
        first = family.iloc[0]
        if family.objective.notna().any():
            name = profile_name(first.profile, first.survey)
            lowest = family.loc[family.objective.idxmin()]
            yield Figure(
                key=f"profile_{first.run}",
                caption=f"Profile over {name}: the objective less the base fit's, and the stock at each end.",
                alt=f"The objective is lowest at {label(lowest.value)}, where it differs from the base fit's by "
                f"{fixed(lowest.objective_change)}. Beside it are average biomass and F by year.",
                source=["profiles", "profile_annual"],
                appendix=DIAGNOSTICS,
                draw=partial(_draw_profile, family, annual),
                height_in=2.4,
            )


def _draw_profile(family: pd.DataFrame, annual: pd.DataFrame, canvas: Canvas) -> None:
    objective, *trends = canvas.subplots(1, 3, width_ratios=[2, 3, 3])
    symbol, converged = SYMBOLS[family.profile.iloc[0]], family[family.objective.notna()]
    objective.axhline(0, color="black", linewidth=0.5)
    objective.plot(family.value, family.objective_change, color="black")
    objective.set(xlabel=symbol, ylabel="Change in objective")
    objective.xaxis.set_major_locator(MaxNLocator(4))
    ends = {run.run: f"{symbol} = {label(run.value)}" for run in converged.iloc[[0, -1]].itertuples()}
    for axes, quantity in zip(trends, ("average_biomass_mt", "f"), strict=True):
        for run, name in ({0: "Base fit"} | ends).items():
            by_year(axes, annual[annual.run == run], quantity, marker="", linewidth=1, label=name)
        from_zero(axes)
        whole_numbers(axes.xaxis, 4)
        axes.set(xlabel="Year", ylabel=QUANTITIES[quantity])
    legend_above(canvas)


def _retrospective(results: Results) -> Iterator[Figure]:
    peels, rho = results.table("retrospective"), results.table("mohns_rho").set_index("quantity").rho
    if rho.empty:
        return
    recent = peels[peels.year > peels.year.max() - results.settings.retrospective - 10]

    def draw(canvas: Canvas) -> None:
        for axes, quantity in zip(canvas.subplots(2, 2, sharex=True).flat, TRENDS, strict=True):
            for peel, rows in recent.groupby("peel"):
                by_year(axes, rows, quantity, linestyle="-", **(PEELED if peel else FULL))
            from_zero(axes)
            whole_numbers(axes.xaxis, 5)
            axes.set_ylabel(QUANTITIES[quantity])
            axes.set_title(f"Mohn's rho: {fixed(rho.get(quantity))}", loc="left")
        canvas.supxlabel("Year")
        legend_above(canvas)

    yield Figure(
        key="retrospective",
        caption=f"The recent stock from the full fit, and from fits without the last 1 to {peels.peel.max()} years."
        if peels.peel.max() > 1
        else "The recent stock from the full fit, and from a fit without the last year.",
        alt=" ".join(f"{QUANTITIES[quantity]}: Mohn's rho is {fixed(value)}." for quantity, value in rho.items()),
        source=["retrospective", "mohns_rho"],
        appendix=DIAGNOSTICS,
        draw=draw,
        height_in=4.2,
    )
