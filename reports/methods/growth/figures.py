"""The growth figures: fitted curves over the density of the fish, and the length-weight relation year by year."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, LogNorm

from fishhouse.analysis.engine.groups import rows_of, split
from fishhouse.analysis.methods.growth.settings import RELATIONS as RELATION_OF
from fishhouse.reports.kit.exhibits import Figure
from fishhouse.reports.kit.plots import Panel, from_zero, group_panel, panel_figures, thousands, whole_numbers
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.wording import course, number, sentence_case
from fishhouse.reports.methods.growth.terms import MODELS, RELATIONS, Relation

GREYS = LinearSegmentedColormap.from_list("fish", ["0.82", "0.3"])
LOOKS: tuple[dict[str, Any], ...] = (
    {"color": "C0", "linestyle": "-", "linewidth": 1.6},
    {"color": "C1", "linestyle": "--", "linewidth": 1.4},
)


def figures(results: Results) -> Iterator[Figure]:
    for relation in results.settings.relations:
        yield from _fitted(results, relation)
    if "year" not in results.by:
        yield from _years(results)


def _grid(panels: Sequence[Panel], relation: Relation, key: str, caption: str, source: list[str]) -> Iterator[Figure]:
    x, y = f"{relation.x} ({relation.x_unit})", f"{relation.y} ({relation.y_unit})"
    columns, height = (1, 3.0) if len(panels) == 1 else (2, 2.5) if len(panels) < 7 else (3, 1.8)
    return panel_figures(
        panels, key=key, caption=caption, source=source, x=x, y=y, columns=columns, row_height_in=height, shared_y=True
    )


def _fitted(results: Results, key: str) -> Iterator[Figure]:
    relation, curves = RELATIONS[key], results.table("curves").dropna(subset="y")
    models = [model for model in results.settings.models if RELATION_OF[model] == key]
    density = rows_of(results.table("density"), {"relation": key}).dropna(subset="fish").sort_values("fish")
    panels = []
    for group, cells in split(density, results.by):
        lines = {model: rows_of(curves, {**group, "model": model}) for model in models}
        alt = " ".join(_in_words(model, line, relation) for model, line in lines.items())
        panels.append(group_panel(group, alt, partial(_draw_fit, cells, lines, density.x)))
    caption = (
        f"Fitted {relation.name}. Each square stands for the fish near it, and is darker where there are more, on a "
        "logarithmic scale."
    )
    if key == "weight_at_age" and results.settings.weights == "from_length":
        caption += " Weights are calculated from lengths."
    return _grid(panels, relation, key, caption, ["density", "curves"])


def _in_words(model: str, line: pd.DataFrame, relation: Relation) -> str:
    if line.empty:
        return f"The {MODELS[model]} model could not be fitted."
    first, last = (
        f"{number(point.y)} {relation.y_unit} at {number(point.x)} {relation.x_unit}"
        for point in line.iloc[[0, -1]].itertuples()
    )
    return f"The {MODELS[model]} curve goes from {first} to {last}."


def _draw_fit(cells: pd.DataFrame, lines: dict[str, pd.DataFrame], every_x: pd.Series, axes: Axes) -> None:
    shades = LogNorm(cells.fish.min(), max(cells.fish.max(), 4 * cells.fish.min()))
    axes.scatter(cells.x, cells.y, s=9, c=cells.fish, marker="s", linewidths=0, cmap=GREYS, norm=shades)
    for (model, line), look in zip(lines.items(), LOOKS, strict=False):
        if len(line):
            axes.plot(line.x, line.y, marker="", label=sentence_case(MODELS[model]), **look)
    _finish(axes, every_x)


def _finish(axes: Axes, every_x: pd.Series) -> None:
    """All panels of a figure span the same x, so that their curves can be compared."""
    axes.update_datalim([(every_x.min(), 0), (every_x.max(), 0)])
    from_zero(axes)
    whole_numbers(axes.xaxis, 6)
    thousands(axes.yaxis)


def _years(results: Results) -> Iterator[Figure]:
    curves = rows_of(results.table("curves"), {"model": "length_weight"}).dropna(subset="y")
    panels = [
        group_panel(
            group, f"The exponent {course(years, 'b')}.", partial(_draw_years, years.dropna(subset="b"), line, curves.x)
        )
        for group, years in results.groups("length_weight_by_year")
        if years.b.notna().sum() > 1 and len(line := rows_of(curves, group))
    ]
    caption = "Length-weight relations of single years, and that of all years together, over the lengths of all years."
    return _grid(panels, RELATIONS["weight_at_length"], "yearly", caption, ["length_weight_by_year", "curves"])


def _draw_years(years: pd.DataFrame, pooled: pd.DataFrame, every_x: pd.Series, axes: Axes) -> None:
    weights = years.a.to_numpy() * np.power.outer(pooled.x.to_numpy(), years.b.to_numpy())
    lines = axes.plot(pooled.x, weights, color="0.6", linestyle="-", linewidth=0.5, marker="")
    lines[0].set_label("Single years")
    axes.plot(pooled.x, pooled.y, marker="", label="All years", **LOOKS[0])
    _finish(axes, every_x)
