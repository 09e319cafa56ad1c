"""The survey index's figures. One that the data cannot fill is left out."""

from collections.abc import Iterator
from functools import partial

import pandas as pd
from matplotlib.axes import Axes

from fishhouse.analysis.engine.groups import rows_of, split
from fishhouse.reports.kit.exhibits import Figure
from fishhouse.reports.kit.maps import base_map, map_height, unwrapped
from fishhouse.reports.kit.plots import (
    GREY,
    by_year,
    from_zero,
    group_panel,
    log_scale,
    one_series,
    panel_figures,
    thousands,
)
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.wording import course, extremes, number
from fishhouse.reports.methods.survey_index.terms import Terms

VARIABLES = {"depth_m": ("depth", "m"), "bottom_temp_c": ("bottom temperature", "°C")}
LARGEST_CIRCLE = 70


def figures(results: Results, terms: Terms) -> Iterator[Figure]:
    for draw in (_stations, _index, _variance, _efficiency, _daytime, _environment, _biomass):
        yield from draw(results, terms)


def _stations(results: Results, terms: Terms) -> Iterator[Figure]:
    def draw(own: pd.DataFrame, axes: Axes) -> None:
        base_map(axes, squares.square_longitude, squares.square_latitude)
        empty, caught = own[own.mean_catch == 0], own[own.mean_catch > 0]
        axes.plot(empty.square_longitude, empty.square_latitude, "+", color=GREY, markersize=2, label="None caught")
        circles = partial(axes.scatter, color="C0", alpha=0.65, linewidth=0)
        circles(caught.square_longitude, caught.square_latitude, 1 + scale * caught.mean_catch)
        for catch in (largest / 10, largest) if largest else ():
            circles([], [], 1 + scale * catch, label=f"{catch:,g} {terms.unit}")

    squares = results.table("squares")
    if squares.empty:
        return iter(())
    squares = squares.assign(square_longitude=unwrapped(squares.square_longitude))
    largest = float(f"{squares.mean_catch.max():.1g}")
    scale, groups = LARGEST_CIRCLE / (largest or 1), list(split(squares, results.by))
    panels = [
        group_panel(
            group, f"The species was caught in {(own.mean_catch > 0).sum()} of {len(own)} squares.", partial(draw, own)
        )
        for group, own in groups
    ]
    columns, minutes = min(len(groups), 2), number(60 * squares.square_degrees.iloc[0], 2)
    return panel_figures(
        panels,
        key="stations",
        caption=f"Where the survey towed, and its mean catch of {terms.species} in {terms.quantity} over all years. "
        f"Tows are gathered in squares of {minutes} minutes, and the area of a circle is in proportion to the catch.",
        source=["squares"],
        x="Longitude",
        y="Latitude",
        columns=columns,
        row_height_in=min(map_height(squares.square_longitude, squares.square_latitude, columns), 3.05),
    )


def _index(results: Results, terms: Terms) -> Iterator[Figure]:
    band = ["lci", "uci"] if results.settings.bootstrap else []
    panels = [
        group_panel(group, f"The index {course(annual, unit=terms.unit)}.", one_series(annual, "value", band))
        for group, annual in results.groups("annual")
    ]
    caption = f"Stratified mean catch of {terms.species} in {terms.quantity}"
    caption += ", with 95% bootstrap limits (shaded)." if band else "."
    return panel_figures(panels, key="trend", caption=caption, source=["annual"], x="Year", y=f"Catch ({terms.unit})")


def _variance(results: Results, terms: Terms) -> Iterator[Figure]:
    def draw(annual: pd.DataFrame, axes: Axes) -> None:
        axes.plot(annual.value, annual.variance, linestyle="none", marker="o")
        log_scale(axes)

    panels = [
        group_panel(group, f"The variance {course(annual, 'variance')}.", partial(draw, annual[annual.cv > 0]))
        for group, annual in results.groups("annual")
        if (annual.cv > 0).sum() > 2
    ]
    return panel_figures(
        panels,
        key="variance",
        caption=f"Variance of the index in {terms.quantity} against its mean, on log scales. Each point is a year.",
        source=["annual"],
        x=f"Mean catch ({terms.unit})",
        y="Variance of the mean",
        columns=2,
        row_height_in=2.4,
    )


def _efficiency(results: Results, terms: Terms) -> Iterator[Figure]:
    def draw(gains: pd.DataFrame, axes: Axes) -> None:
        axes.axhline(0, color=GREY, linewidth=0.6)
        by_year(axes, gains, "stratification_pct", label="Stratification")
        by_year(axes, gains, "allocation_pct", label="Allocation")

    panels = [
        group_panel(
            group,
            f"The gain from stratification {course(gains, 'stratification_pct', '%')}; "
            f"that from allocation {course(gains, 'allocation_pct', '%')}.",
            partial(draw, gains),
        )
        for group, gains in results.groups("efficiency")
        if gains.stratification_pct.notna().any()
    ]
    caption = (
        f"Design efficiency for the index in {terms.quantity}: variance saved against simple random sampling. "
        "Below zero, random sampling would have done better."
    )
    return panel_figures(
        panels, key="efficiency", caption=caption, source=["efficiency"], x="Year", y="Variance saved (%)"
    )


def _daytime(results: Results, terms: Terms) -> Iterator[Figure]:
    def draw(annual: pd.DataFrame, day: pd.DataFrame, axes: Axes) -> None:
        by_year(axes, annual, label="All tows")
        by_year(axes, day, "day_value", label="Daytime tows")
        from_zero(axes)

    panels = [
        group_panel(
            group,
            f"The daytime mean {course(day, 'day_value', terms.unit)}.",
            partial(draw, rows_of(results.table("annual"), group), day),
        )
        for group, day in results.groups("day_night")
        if day.day_value.notna().any()
    ]
    caption = f"Stratified mean catch of {terms.species} in {terms.quantity}, in daytime tows and in all tows."
    return panel_figures(
        panels, key="daytime", caption=caption, source=["day_night", "annual"], x="Year", y=f"Catch ({terms.unit})"
    )


def _environment(results: Results, terms: Terms) -> Iterator[Figure]:
    def draw(tenths: pd.DataFrame, axes: Axes) -> None:
        axes.errorbar(tenths.mean_reading, tenths.mean_catch, tenths.mean_catch_se, marker="o", elinewidth=0.7)
        from_zero(axes)
        thousands(axes.yaxis)

    for variable, (name, unit) in VARIABLES.items():
        panels = []
        for group, rows in results.groups("environment"):
            tenths = rows[rows.variable == variable]
            if found := extremes(tenths, "mean_catch", "decile"):
                peak = found["highest"]
                alt = (
                    f"The mean catch peaks at {number(peak['mean_catch'])} near {number(peak['mean_reading'])} {unit}."
                )
                panels.append(group_panel(group, alt, partial(draw, tenths)))
        yield from panel_figures(
            panels,
            key=variable,
            caption=f"Catch of {terms.species} in {terms.quantity} against {name}, all years together. Each point is "
            "the mean of about a tenth of the tows, with one standard error.",
            source=["environment"],
            x=f"{name.capitalize()} ({unit})",
            y=f"Catch ({terms.unit})",
            columns=2,
            row_height_in=2.4,
        )


def _biomass(results: Results, terms: Terms) -> Iterator[Figure]:
    panels = [
        group_panel(group, f"Biomass {course(annual, 'biomass_mt', 't')}.", one_series(annual, "biomass_mt"))
        for group, annual in results.groups("annual")
        if annual.biomass_mt.notna().any()
    ]
    caption = f"Minimum swept-area biomass of {terms.species}"
    caption += ", multiplied by the mean day ratio." if results.settings.day_adjusted else "."
    return panel_figures(panels, key="biomass", caption=caption, source=["annual"], x="Year", y="Biomass (t)")
