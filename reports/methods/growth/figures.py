"""The growth figures: fitted curves over the density of the fish, and the length-weight relation year by year."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, LogNorm

from fishhouse.analysis.engine.groups import rows_of, split
from fishhouse.analysis.methods.growth.settings import RELATIONS as RELATION_OF
from fishhouse.reports.kit.exhibits import Figure
from fishhouse.reports.kit.grouped import group_grid
from fishhouse.reports.kit.plots import Panel, from_zero, group_panel, thousands, whole_numbers
from fishhouse.reports.kit.wording import course, number, sentence_case
from fishhouse.reports.methods.growth.shown import Shown
from fishhouse.reports.methods.growth.terms import MODELS, Relation

GREYS = LinearSegmentedColormap.from_list("fish", ["0.82", "0.3"])
LOOKS: tuple[dict[str, Any], ...] = (
    {"color": "C0", "linestyle": "-", "linewidth": 1.6},
    {"color": "C1", "linestyle": "--", "linewidth": 1.4},
    {"color": "C2", "linestyle": "-.", "linewidth": 1.4},
)
MOST_LIMITS = 4


def figures(shown: Shown) -> Iterator[Figure]:
    for relation in shown.settings.relations:
        yield from _fitted(shown, relation)
    if "year" not in shown.by:
        yield from _years(shown)


def _grid(panels: Sequence[Panel], relation: Relation, key: str, caption: str, source: list[str]) -> Iterator[Figure]:
    x, y = f"{relation.x} ({relation.x_unit})", f"{relation.y} ({relation.y_unit})"
    return group_grid(panels, key=key, caption=caption, source=source, x=x, y=y)


def _fitted(shown: Shown, key: str) -> Iterator[Figure]:
    relation, settings = shown.relation(key), shown.settings
    models: list[str] = [model for model in settings.models if RELATION_OF[model] == key]
    curves, uncorrected = (shown.points(name, key).dropna(subset="y") for name in ("curves", "uncorrected_curves"))
    density = shown.points("density", key).dropna(subset=["x", "y", "fish"]).sort_values("fish")
    limits = shown.limits.dropna(subset="limit") if key == "length_at_age" else shown.limits.iloc[:0]
    panels = []
    for group, _ in split(pd.concat([density, curves]), shown.by):
        lines = {model: rows_of(curves, {**group, "model": model}) for model in models}
        alt = " ".join(_in_words(model, line, relation) for model, line in lines.items())
        ignoring = rows_of(uncorrected, {**group, "model": shown.lead(group) or models[0]})
        drawing = _Fitted(rows_of(density, group), lines, ignoring, rows_of(limits, group).limit.tolist(), density.x)
        panels.append(group_panel(group, alt, drawing))
    caption = (
        f"Fitted {relation.name}. Each square stands for the fish near it, and is darker where there are more, on a "
        "logarithmic scale."
    )
    if key == "weight_at_age" and settings.weights == "from_length":
        caption += " Weights are calculated from lengths."
    source = ["density", "curves", *(["uncorrected_curves", "size_limits"] if len(limits) else [])]
    return _grid(panels, relation, key, caption, source)


def _in_words(model: str, line: pd.DataFrame, relation: Relation) -> str:
    if line.empty:
        return f"The {MODELS[model]} curve is not shown."
    first, last = (
        f"{number(point.y)} {relation.y_unit} at {number(point.x)} {relation.x_unit}"
        for point in line.iloc[[0, -1]].itertuples()
    )
    return f"The {MODELS[model]} curve goes from {first} to {last}."


@dataclass(frozen=True)
class _Fitted:
    cells: pd.DataFrame
    lines: dict[str, pd.DataFrame]
    uncorrected: pd.DataFrame
    limits: list[float]
    every_x: pd.Series

    def __call__(self, axes: Axes) -> None:
        if len(cells := self.cells):
            shades = LogNorm(cells.fish.min(), max(cells.fish.max(), 4 * cells.fish.min()))
            axes.scatter(cells.x, cells.y, s=9, c=cells.fish, marker="s", linewidths=0, cmap=GREYS, norm=shades)
        for (model, line), look in zip(self.lines.items(), LOOKS, strict=False):
            if len(line):
                axes.plot(line.x, line.y, marker="", label=_legend(model), **look)
        if len(self.uncorrected):
            look = LOOKS[len(self.lines)]
            axes.plot(self.uncorrected.x, self.uncorrected.y, marker="", label="Size limit ignored", **look)
        for limit in self.limits if len(self.limits) <= MOST_LIMITS else ():
            axes.axhline(limit, color="0.2", linestyle=":", linewidth=0.7, marker="", label="Size limit")
        _finish(axes, self.every_x)


def _legend(model: str) -> str:
    return MODELS[model] if model.startswith("von") else sentence_case(MODELS[model])


def _finish(axes: Axes, every_x: pd.Series) -> None:
    """All panels of a figure span the same x, so that their curves can be compared."""
    if len(every_x):
        axes.update_datalim([(every_x.min(), 0), (every_x.max(), 0)])
    from_zero(axes)
    whole_numbers(axes.xaxis, 6)
    thousands(axes.yaxis)


def _years(shown: Shown) -> Iterator[Figure]:
    curves = shown.points("curves", "weight_at_length").dropna(subset="y")
    panels = [
        group_panel(
            group, f"The exponent {course(years, 'b')}.", partial(_draw_years, years.dropna(subset="b"), line, curves.x)
        )
        for group, years in split(shown.years, shown.by)
        if years.b.notna().sum() > 1 and len(line := rows_of(curves, group))
    ]
    caption = "Length-weight relations of single years, and that of all years together, over the lengths of all years."
    return _grid(panels, shown.relation("weight_at_length"), "yearly", caption, ["length_weight_by_year", "curves"])


def _draw_years(years: pd.DataFrame, pooled: pd.DataFrame, every_x: pd.Series, axes: Axes) -> None:
    weights = years.a.to_numpy() * np.power.outer(pooled.x.to_numpy(), years.b.to_numpy())
    lines = axes.plot(pooled.x, weights, color="0.6", linestyle="-", linewidth=0.5, marker="")
    lines[0].set_label("Single years")
    axes.plot(pooled.x, pooled.y, marker="", label="All years", **LOOKS[0])
    _finish(axes, every_x)
