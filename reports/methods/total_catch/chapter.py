"""The total catch's share of a paper."""

from collections.abc import Iterator
from functools import partial

import pandas as pd
from matplotlib.axes import Axes

from fishhouse.analysis.engine.groups import rows_of
from fishhouse.reports.kit.exhibits import Chapter, Column, Figure, Table
from fishhouse.reports.kit.plots import by_year, from_zero, group_panel, panel_figures
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.tables import YEAR, label_columns, spread, with_lower_bounds
from fishhouse.reports.kit.wording import course, heading


def chapter(results: Results) -> Chapter:
    shares = results.table("shares")
    totals = [
        {"group": group, "annual": annual, "shares": rows_of(shares, group).dropna().to_dict("records")}
        for group, annual in results.groups("annual")
    ]
    annual = results.table("annual")
    unknown = annual.value.isna().any()
    values = {"totals": totals, "annual": annual, "shares": shares.dropna(subset="share_pct"), "has_unknown": unknown}
    return Chapter("Total catch", [_table(results), *_figures(results)], values)


def _table(results: Results) -> Table:
    names = list(results.settings.components)
    components = results.table("components")
    rows = pd.concat(
        [components.assign(part=components.name.map(heading)), results.table("annual").assign(part="All components")],
        ignore_index=True,
    )
    rows["part"] = pd.Categorical(rows.part, list(dict.fromkeys([*map(heading, names), "All components"])))
    table = Table(
        key="catch",
        caption="Catch by component and in total. A dash is a year that a component does not cover, or is unknown.",
        source=["components", "annual"],
        frame=rows,
        columns=[*label_columns(results.by), YEAR, Column("value", "Catch (t)", 0)],
    )
    return spread(with_lower_bounds(table, "A lower bound: some of the catch is unknown."), ["part"])


def _figures(results: Results) -> Iterator[Figure]:
    def draw(annual: pd.DataFrame, components: pd.DataFrame, axes: Axes) -> None:
        by_year(axes, annual, label="Total", color="black", linestyle="-", linewidth=1.8, marker="")
        for name in results.settings.components:
            by_year(axes, components[components.name == name], label=heading(name))
        from_zero(axes)

    components = results.table("components")
    panels = [
        group_panel(group, f"The total {course(annual, unit='t')}.", partial(draw, annual, rows_of(components, group)))
        for group, annual in results.groups("annual")
    ]
    caption, source = "Total catch and its components.", ["annual", "components"]
    return panel_figures(panels, key="trend", caption=caption, source=source, x="Year", y="Catch (t)")
