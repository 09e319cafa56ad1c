"""Where the species was caught: a survey's stations, or a fishery's squares, since a point would be one vessel's."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import PatchCollection
from matplotlib.colors import Normalize
from matplotlib.patches import Rectangle

from fishhouse.analysis.engine.groups import split
from fishhouse.reports.kit.exhibits import Figure
from fishhouse.reports.kit.maps import base_map, degrees, map_height, unwrapped
from fishhouse.reports.kit.plots import GREY, Panel, group_panel, panel_figures
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.wording import count, number
from fishhouse.reports.methods.cpue_index.terms import Terms

CLASSES = [(2.5, "#7fb8d8"), (7, "#e8a04c"), (16, "#12355b")]
"""The size and colour of the positive stations below their median, up to their top tenth, and in it."""


def maps(results: Results, terms: Terms) -> Iterator[Figure]:
    return _stations(results, terms) if terms.survey else _squares(results, terms)


def _figures(
    panels: list[Panel], places: list[tuple[pd.Series, pd.Series]], caption: str, source: str
) -> Iterator[Figure]:
    columns = 2 if len(panels) > 1 else 1
    height = max((map_height(*place, columns) for place in places), default=2)
    figures = panel_figures(
        panels,
        key="map",
        caption=caption,
        source=[source],
        x="",
        y="",
        columns=columns,
        row_height_in=height if len(panels) <= 2 else min(height, 2.4),
    )
    return (replace(figure, alt=f"A map.{figure.alt.partition('.')[2]}") for figure in figures)


def _stations(results: Results, terms: Terms) -> Iterator[Figure]:
    stations = results.table("stations").dropna(subset=["latitude", "longitude", "cpue"])
    stations = stations[(stations["latitude"].abs() <= 90) & (stations["longitude"].abs() <= 360)]
    stations = stations.assign(longitude=unwrapped(stations["longitude"]))
    rates = stations["cpue"][stations["cpue"] > 0]
    breaks = sorted({float(f"{rate:.1g}") for rate in rates.quantile([0.5, 0.9]).dropna()})
    panels = [
        group_panel(
            group,
            f"Of {count(len(own), 'station')}, {number((own['cpue'] > 0).sum())} were positive.",
            partial(_draw_stations, own[["longitude", "latitude", "cpue"]], breaks),
        )
        for group, own in split(stations, results.by)
    ]
    caption = f"Stations of all years, and their catch rate of {terms.species} ({terms.unit})."
    return _figures(
        panels, [(own["longitude"], own["latitude"]) for _, own in split(stations, results.by)], caption, "stations"
    )


def _draw_stations(stations: pd.DataFrame, breaks: list[float], axes: Axes) -> None:
    base_map(axes, stations["longitude"], stations["latitude"])
    grow = float(np.clip(np.sqrt(3000 / len(stations)), 0.6, 3))
    none = stations[stations["cpue"] == 0]
    axes.scatter(none["longitude"], none["latitude"], 4 * grow, "0.6", marker="+", linewidths=0.3, label="None")
    for low, high, (size, colour) in zip([0, *breaks], [*breaks, np.inf], CLASSES, strict=False):
        own = stations[stations["cpue"].between(low, high, inclusive="right")]
        over, up_to = f"Over {number(low)}", f"to {number(high)}" if high < np.inf else ""
        name = f"{over} {up_to}".strip() if low else f"Up {up_to}"
        if breaks:
            axes.scatter(own["longitude"], own["latitude"], size * grow, colour, linewidths=0, label=name)


def _squares(results: Results, terms: Terms) -> Iterator[Figure]:
    squares, side = (
        results.table("squares").dropna(subset=["south", "west", "nominal_cpue"]),
        results.settings.map.degrees,
    )
    panels, places = [], []
    for group, own in split(squares.assign(west=unwrapped(squares["west"])), results.by):
        top = own.loc[own["nominal_cpue"].idxmax()]
        alt = (
            f"Of {count(len(own), 'square')}, the highest rate, {number(top['nominal_cpue'])} {terms.unit}, is in "
            f"that with its south-west corner at {degrees(top['south'], 'SN')}, {degrees(top['west'], 'WE')}."
        )
        places.append((pd.concat([own["west"], own["west"] + side]), pd.concat([own["south"], own["south"] + side])))
        draw = partial(_draw_squares, own, places[-1], side, squares["nominal_cpue"].max() or 1)
        panels.append(group_panel(group, alt, draw))
    least = f"{number(results.settings.map.min_effort)} {f'{terms.effort}s' if terms.effort else 'units of effort'}"
    caption = (
        f"Mean catch rate of {terms.species} ({terms.unit}) in squares of {number(side)}°, over all usable "
        f"{terms.samples}. Squares with fewer than {least} are left out, as are any that are confidential."
    )
    return _figures(panels, places, caption, "squares")


def _draw_squares(
    own: pd.DataFrame, corners: tuple[pd.Series, pd.Series], side: float, most: float, axes: Axes
) -> None:
    base_map(axes, *corners)
    patches = [Rectangle(corner, side, side) for corner in zip(own["west"], own["south"], strict=True)]
    shaded = PatchCollection(patches, array=own["nominal_cpue"], cmap="YlGnBu", norm=Normalize(0, most), edgecolor=GREY)
    shaded.set(linewidth=0.3, zorder=0.2)
    axes.add_collection(shaded, autolim=False)
    axes.figure.colorbar(shaded, cax=axes.inset_axes((1.02, 0, 0.03, 1)))
