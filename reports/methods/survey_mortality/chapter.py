"""Survey mortality's share of a paper."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from fishhouse.analysis.engine.groups import rows_of
from fishhouse.reports.kit.exhibits import Chapter, Column, Figure, Table
from fishhouse.reports.kit.plots import by_year, group_panel, one_series, panel_figures
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.tables import YEAR, spread
from fishhouse.reports.kit.wording import course, in_group, listed


def chapter(results: Results) -> Chapter:
    means, survival = results.table("mean_z"), results.table("annual")
    series = [
        {"group": group, "means": rows_of(means, group).dropna().to_dict("records"), "annual": rows_of(survival, group)}
        for group, _ in results.groups("z")
    ]
    values = {
        "series": series,
        "z": results.table("z").dropna(subset="z"),
        "means": means.dropna(subset="z"),
        "overall": [(group, rows.z.mean()) for group, rows in results.groups("z") if rows.z.notna().any()],
        "survival": survival,
        "numbers": results.table("numbers"),
        "tables": [f"{name}_{position}" for position in range(len(series)) for name in ("numbers", "z")],
        "youngest_lower": [each["group"] for each in series if _rises_from_youngest(each["means"])],
    }
    return Chapter("Total mortality from the survey", [*_tables(results), *_figures(results)], values)


def _rises_from_youngest(means: list[dict[str, Any]]) -> bool:
    """Whether the youngest age's mean Z is well below the next, as it is when the gear misses young fish."""
    by_age = [mean["z"] for mean in sorted(means, key=lambda mean: mean["age"])]
    return len(by_age) > 1 and by_age[1] > 0 and by_age[0] < 0.7 * by_age[1]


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
            columns=[YEAR, Column("z", "Z at age", 2)],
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
