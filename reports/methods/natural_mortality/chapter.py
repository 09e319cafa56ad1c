"""Natural mortality's share of a paper: its exhibits, and the values that text.md.j2 quotes."""

from collections.abc import Iterator
from functools import partial

import pandas as pd
from matplotlib.axes import Axes

from fishhouse.analysis.engine.groups import split
from fishhouse.reports.kit.exhibits import Chapter, Column, Figure, ForAssessment, Table
from fishhouse.reports.kit.grouped import MOST_FOR_ASSESSMENT, group_grid, per_group
from fishhouse.reports.kit.plots import GREY, Panel, from_zero, whole_numbers
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.tables import label_columns, spread
from fishhouse.reports.kit.wording import group_title, number

ESTIMATORS = {"hamel_cope": "Hamel and Cope", "then": "Then et al.", "given": "Value specified"}


def chapter(results: Results) -> Chapter:
    settings, by = results.settings, results.by
    estimates, summary, at_age = (results.table(name) for name in ("estimates", "summary", "at_age"))
    estimates = estimates.sort_values("estimator", key=lambda names: names.map(list(ESTIMATORS).index))
    point = estimates[estimates.chosen].iloc[0]
    exhibits: list[Table | Figure] = [_estimates(estimates, settings.max_age)]
    if at_age.m.notna().any():
        exhibits += [_at_age(at_age, by), *_figure(at_age.dropna(subset="m"), by, point.m)]
    values = {
        "point": point,
        "rates": {row["estimator"]: row for row in estimates.to_dict("records")},
        "summary": summary,
        "first": per_group(summary, "first_m", by, "per year"),
        "last": per_group(summary, "last_m", by),
    }
    basis = ESTIMATORS[point.estimator]
    adopted = [
        ForAssessment("Maximum age (years)", settings.max_age, basis="Value specified"),
        ForAssessment("Natural mortality, M (per year)", point.m, basis=basis),
    ]
    for group, rows in split(at_age if len(summary) <= MOST_FOR_ASSESSMENT else at_age.iloc[:0], by):
        for row in rows[rows.age.isin(settings.shown_ages)].itertuples():
            basis = f"Scaled {settings.curve.title()} curve"
            adopted.append(ForAssessment(f"M at age {row.age} (per year)", row.m, None, group, basis))
    return Chapter("Natural mortality", exhibits, values, adopted)


def _estimates(estimates: pd.DataFrame, max_age: float) -> Table:
    return Table(
        key="estimates",
        caption=f"Estimates of natural mortality (M, per year) for a maximum age of {number(max_age)} years.",
        source=["estimates"],
        frame=estimates.assign(
            estimator=estimates.estimator.map(ESTIMATORS) + estimates.chosen.map({True: " (used)", False: ""})
        ),
        columns=[
            *label_columns(["estimator"]),
            Column("m", "M", 3),
            Column("lower", "Lower", 3, "95% range"),
            Column("upper", "Upper", 3, "95% range"),
        ],
    )


def _at_age(at_age: pd.DataFrame, by: list[str]) -> Table:
    table = Table(
        key="at_age",
        caption="Natural mortality (M, per year) at each age.",
        source=["at_age"],
        frame=at_age,
        columns=[*label_columns([*by, "age"]), Column("m", "M", 3)],
    )
    return spread(table, by)


def _figure(at_age: pd.DataFrame, by: list[str], point: float) -> Iterator[Figure]:
    alt = f"It lies between {number(at_age.m.min())} and {number(at_age.m.max())} per year."
    return group_grid(
        [Panel("", alt, partial(_draw, at_age, by, point))],
        key="curve",
        caption="Natural mortality at age, and the point estimate to which it is scaled.",
        source=["at_age", "estimates"],
        x="Age (years)",
        y="Natural mortality (per year)",
    )


def _draw(at_age: pd.DataFrame, by: list[str], point: float, axes: Axes) -> None:
    for group, rows in split(at_age, by):
        axes.plot(rows.age, rows.m, label=group_title(group) or "At age")
    axes.axhline(point, color=GREY, linestyle=":", linewidth=0.9, marker="", label="Point estimate")
    from_zero(axes)
    whole_numbers(axes.xaxis)
