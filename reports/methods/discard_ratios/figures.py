"""The discard ratios' figures. One that the data cannot fill is left out."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from fishhouse.analysis.engine.groups import rows_of, split
from fishhouse.reports.kit.exhibits import WITHHELD_MARK, Figure
from fishhouse.reports.kit.plots import GREY, by_year, from_zero, group_panel, panel_figures, thousands, whole_numbers
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.wording import count, course, known, number, sentence_case
from fishhouse.reports.methods.discard_ratios.terms import Terms

MOST_CELL_PANELS = 24
SOURCE_STYLES: dict[str, dict[str, Any]] = {
    "borrowed": {"label": "Borrowed", "marker": "s", "color": "C1"},
    "average": {"label": "Mean of observed years", "marker": "o", "color": "C1", "markerfacecolor": "white"},
}


def figures(results: Results, terms: Terms) -> Iterator[Figure]:
    for draw in (_trip_sizes, _ratios, _discards):
        yield from draw(results, terms)


def _points(axes: Axes, rows: pd.DataFrame, column: str, **style: Any) -> None:
    if len(rows := rows[rows[column].notna()]):
        axes.plot(rows.year, rows[column], linestyle="none", markersize=4.5, **style)
        whole_numbers(axes.xaxis, 6)


def _size_class(above_lb: float, up_to_lb: float) -> str:
    if not known(above_lb):
        return "None"
    return f"{number(above_lb)}–\n{number(up_to_lb)}" if known(up_to_lb) else f"Over\n{number(above_lb)}"


def _trip_sizes(results: Results, terms: Terms) -> Iterator[Figure]:
    split_lb = results.settings.size_split_lb
    classes = results.table("trip_sizes")[["up_to_lb", "above_lb"]].drop_duplicates().sort_values("up_to_lb")

    def draw(sizes: pd.DataFrame, axes: Axes) -> None:
        rows = classes.merge(sizes, how="left", indicator="found")
        axes.bar(rows.index, rows.trips.astype(float), color="C0")
        for position in rows.index[rows.trips.isna() & (rows.found == "both")]:
            axes.text(position, 0, WITHHELD_MARK, ha="center", va="bottom")
        axes.set_xticks(range(len(classes)), list(map(_size_class, classes.above_lb, classes.up_to_lb)))
        if split_lb:
            axes.axvline((classes.up_to_lb <= split_lb).sum() - 0.5, color=GREY, linestyle="--")
        whole_numbers(axes.yaxis, 6)
        thousands(axes.yaxis)

    def alt(sizes: pd.DataFrame) -> str:
        most = sizes.loc[sizes.trips.idxmax()]
        name = _size_class(most.above_lb, most.up_to_lb).replace("–\n", " to ").replace("\n", " ").lower()
        return f"The most common class is {name}, with {count(most.trips, 'trip')}."

    panels = [
        group_panel(group, alt(sizes), partial(draw, sizes))
        for group, sizes in results.groups("trip_sizes")
        if sizes.trips.notna().any()
    ]
    caption = f"Trips in the {terms.origin} that caught {terms.species}, by the weight of it kept, in all years."
    caption += " The dashed line divides small trips from large ones." if split_lb else ""
    caption += f" {WITHHELD_MARK} Withheld as confidential." if results.table("trip_sizes").trips.isna().any() else ""
    x = "Kept weight per trip (lb; classes widen to the right)"
    return panel_figures(panels, key="trip_sizes", caption=caption, source=["trip_sizes"], x=x, y="Trips")


def _ratios(results: Results, terms: Terms) -> Iterator[Figure]:
    def draw(ratios: pd.DataFrame, applied: pd.DataFrame, axes: Axes) -> None:
        by_year(axes, ratios, "ratio", marker="o", label="The cell's own" if len(applied) else None)
        for source, style in SOURCE_STYLES.items():
            _points(axes, applied[applied.source == source], "ratio", **style)
        whole_numbers(axes.xaxis, 6)
        from_zero(axes)

    cells, origin = results.table("cells"), f" from the {terms.origin}" if results.settings.observer else ""
    panels = [
        group_panel(cell, f"The ratio {course(ratios, 'ratio')}.", partial(draw, ratios, rows_of(cells, cell)))
        for cell, ratios in split(results.table("ratios"), [*results.by, *results.settings.cells])
        if ratios.ratio.notna().any()
    ]
    return panel_figures(
        panels if len(panels) <= MOST_CELL_PANELS else [],
        key="ratio_trends",
        caption=f"{sentence_case(terms.ratios)}{terms.of_species}{origin}, by {terms.cells}. {terms.classes}".strip(),
        source=["ratios", "cells"],
        x="Year",
        y="Discard ratio (weight discarded per weight kept)",
        columns=2,
    )


def _discards(results: Results, terms: Terms) -> Iterator[Figure]:
    def draw(annual: pd.DataFrame, axes: Axes) -> None:
        by_year(axes, annual, "value", ["lci", "uci"], marker="o")
        hollow = {"marker": "o", "color": "C0", "markerfacecolor": "white"}
        _points(axes, annual[annual.imputed_pct > 99.999], "value", label="Only imputed ratios", **hollow)
        _points(axes, annual[annual.complete.eq(False)], "value", label="Incomplete total", marker="^", color="C1")
        from_zero(axes)

    panels = [
        group_panel(group, f"The total {course(annual, unit='t')}.", partial(draw, annual))
        for group, annual in results.groups("annual")
        if annual.value.notna().any()
    ]
    limits = ", with 95% limits (shaded) in years that have a CV" if results.table("annual").cv.notna().any() else ""
    caption = f"Estimated discards{terms.of_species}{limits}."
    return panel_figures(panels, key="discards", caption=caption, source=["annual"], x="Year", y="Discards (t)")
