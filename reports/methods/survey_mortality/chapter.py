"""Survey mortality's share of a paper."""

from collections.abc import Iterator
from functools import partial

import pandas as pd
from matplotlib.axes import Axes

from fishhouse.analysis.engine.groups import rows_of
from fishhouse.common.phrases import in_group, listed
from fishhouse.reports.kit.exhibits import Chapter, Column, Figure, Table
from fishhouse.reports.kit.plots import by_year, group_panel, one_series, panel_figures
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.tables import YEAR, spread
from fishhouse.reports.kit.wording import course


def chapter(results: Results) -> Chapter:
    means, survival = results.table("mean_z"), results.table("annual")
    series = [
        {"group": group, "means": rows_of(means, group).dropna().to_dict("records"), "annual": rows_of(survival, group)}
        for group, _ in results.groups("z")
    ]
    return Chapter("Total mortality from the survey", [*_tables(results), *_figures(results)], {"series": series})


def _tables(results: Results) -> Iterator[Table]:
    for position, (group, z) in enumerate(results.groups("z")):
        numbers = Table(
            key=f"numbers_{position}",
            caption=f"Survey catch per tow in number, by age{in_group(group)}.",
            source=["numbers"],
            frame=rows_of(results.table("numbers"), group),
            columns=[YEAR, Column("value", "Fish per tow at age", 3)],
        )
        mortality = Table(
            key=f"z_{position}",
            caption=f"Total mortality (Z, per year) from each year to the next, by age in the first{in_group(group)}.",
            source=["z"],
            frame=z,
            columns=[YEAR, Column("z", "Z at age", 3)],
        )
        yield from (spread(table, ["age"]) for table in (numbers, mortality))


def _figures(results: Results) -> Iterator[Figure]:
    def draw_z(z: pd.DataFrame, axes: Axes) -> None:
        for age in ages:  # the same ages in every panel, so that each keeps its line style
            by_year(axes, z[z.age == age], "z", label=f"Age {age}")

    ages = sorted(set(results.table("z").age))
    panels = [
        group_panel(group, f"At ages {listed(sorted(set(z.age)))}, Z {course(z, 'z')}.", partial(draw_z, z))
        for group, z in results.groups("z")
    ]
    caption = "Total mortality from each year to the next, by age."
    yield from panel_figures(panels, key="mortality", caption=caption, source=["z"], x="Year", y="Z (per year)")
    panels = [
        group_panel(group, f"Survival {course(annual)}.", one_series(annual))
        for group, annual in results.groups("annual")
    ]
    caption = "Heinke's estimate of survival from each year to the next."
    yield from panel_figures(panels, key="survival", caption=caption, source=["annual"], x="Year", y="Share surviving")
