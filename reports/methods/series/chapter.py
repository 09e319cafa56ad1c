"""The share of a paper that shows a user's own series."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from fishhouse.reports.kit.exhibits import Chapter, Column, Figure, Table
from fishhouse.reports.kit.plots import Panel, by_year, from_zero, panel_figures
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.tables import YEAR, spread, with_lower_bounds
from fishhouse.reports.kit.trends import NO_TREND
from fishhouse.reports.kit.wording import course, heading, in_group, plain_name, recent, sentence_case, trend

Line = dict[str, Any]


def chapter(results: Results) -> Chapter:
    settings = results.settings
    lines = [
        {
            "name": heading(name) + in_group(group),
            "words": plain_name(name) + in_group(group),
            "annual": annual[annual.name == name],
        }
        for name in settings.series
        for group, annual in results.groups("annual")
        if (annual.name == name).any()
    ]
    caption = f"{settings.title} ({settings.unit})." if settings.unit else f"{settings.title}."
    wide = pd.DataFrame({line["words"]: line["annual"].set_index("year").value for line in lines}).dropna()
    values = {
        "lines": lines,
        "trends": _alike(lines, partial(_trend, unit=settings.unit, alone=len(lines) == 1)),
        "recently": _alike(lines, recent),
        "lately": {line["words"]: said for line in lines if (said := _lately(line["annual"]))},
        "no_trend": NO_TREND,
        "withholds": results.withholds,
        "shared_years": wide.index.tolist(),
        "means": wide.mean().to_dict(),
    }
    return Chapter(settings.title, [_table(lines, caption), *_figures(results, lines, caption)], values)


def _trend(annual: pd.DataFrame, unit: str, *, alone: bool) -> str:
    """Among several series, those without a trend share their words."""
    clause = trend(annual, cv="cv" if alone else "", unit=unit)
    return NO_TREND if clause.startswith(NO_TREND) and not alone else clause


def _alike(lines: list[Line], describe: Callable[[pd.DataFrame], str]) -> dict[str, list[str]]:
    """The names of the series under each clause that describes some."""
    names: dict[str, list[str]] = {}
    for line in lines:
        names.setdefault(describe(line["annual"]), []).append(line["words"])
    return {clause: named for clause, named in names.items() if clause}


def _lately(annual: pd.DataFrame) -> float | None:
    """The mean of a long series' last three values, as a share of the mean of all."""
    values = annual.sort_values("year").value.dropna()
    return float(values.tail(3).mean() / values.mean()) if recent(annual) else None


def _table(lines: list[Line], caption: str) -> Table:
    rows = pd.concat([line["annual"].assign(line=line["name"]) for line in lines], ignore_index=True)
    rows["line"] = pd.Categorical(rows.line, rows.line.unique())
    values = [Column("value", "Value"), Column("cv", "CV", 2)] if rows.cv.notna().any() else [Column("value", "")]
    table = Table(
        key="values",
        caption=caption,
        source=["annual"],
        frame=rows,
        columns=[YEAR, *values],
    )
    wide = spread(with_lower_bounds(table, "A lower bound."), ["line"])
    shown = [column for column in wide.columns if column.quantity != "cv" or wide.frame[column.name].notna().any()]
    return replace(wide, columns=shown)


def _axis(title: str, unit: str) -> str:
    """What the values are, from their unit if it tells, and else from the opening of the title."""
    if unit.partition(" ")[0] in ("g", "kg", "t", "mt", "lb"):
        return f"Weight ({unit})"
    if " per " in unit:
        return sentence_case(unit)
    return title.partition(",")[0] + f" ({unit})" * bool(unit)


def _figures(results: Results, lines: list[Line], caption: str) -> Iterator[Figure]:
    def draw(shown: list[Line], axes: Axes) -> None:
        for line in shown:
            by_year(axes, line["annual"], label=line["name"] if len(shown) > 1 else None)
        from_zero(axes)

    unit = results.settings.unit
    panels = [
        Panel(
            shown[0]["name"] if len(shown) == 1 else "",
            " ".join(f"{line['name']} {course(line['annual'], unit=unit)}." for line in shown),
            partial(draw, shown),
        )
        for shown in ([lines] if results.settings.together else [[line] for line in lines])
    ]
    columns, height = (2, 1.48) if len(panels) > 3 else (1, 2.1)
    y = _axis(results.settings.title, unit)
    return panel_figures(
        panels, key="trend", caption=caption, source=["annual"], x="Year", y=y, columns=columns, row_height_in=height
    )
