"""Age at length's share of a paper: its exhibits, and the values that text.md.j2 quotes."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from fishhouse.analysis.engine.groups import rows_of, split
from fishhouse.reports.kit.exhibits import Chapter, Column, Figure, Table
from fishhouse.reports.kit.grouped import group_grid, per_unit
from fishhouse.reports.kit.plots import Panel, group_panel, panel_figures, thousands, whole_numbers
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.tables import YEAR, filled, label_columns, spread
from fishhouse.reports.kit.wording import amount, group_title, number

FEW_FISH = 5
FEWEST_TO_QUOTE = 10
MOST_YEARLY_PANELS = 120
ROOMY = 20
"""With more ages or bins than this, the circles shrink."""
Span = tuple[float, float, float]
"""The oldest age and the shortest and longest bin, which all panels of a figure share."""


def chapter(results: Results) -> Chapter:
    settings, factor = results.settings, per_unit(results.settings.length_unit)
    pooled, ages, means = (
        frame.assign(length=frame.length_mm * factor) for frame in map(results.table, ("pooled", "ages", "mean_ages"))
    )
    pooled, ages = (frame[frame.proportion.fillna(0) > 0] for frame in (pooled, ages))
    sizes, samples = results.table("sample_sizes"), results.table("samples").dropna(subset="fish")
    figures = [*_pooled(results, pooled, means), *_yearly(results, ages)]
    values = {
        "sizes": sizes,
        "bins": [amount(round(mm * factor, 6), settings.length_unit) for _, mm in settings.bins],
        "rows": len(samples),
        "thin_rows": int((samples.fish < FEW_FISH).sum()),
        "ends": _ends(means, results.by, settings.length_unit),
        "drawn": {figure.key for figure in figures},
    }
    exhibits: list[Table | Figure] = [_sizes(sizes, results.by), *figures]
    return Chapter("Age at length", exhibits, values)


def _ends(means: pd.DataFrame, by: list[str], unit: str) -> dict[str, Any] | None:
    """The shortest and longest well-sampled bins of the group that has most fish in such bins."""
    enough = list(split(means[means.fish.fillna(0) >= FEWEST_TO_QUOTE].dropna(subset="sd_age"), by))
    group, rows = max(enough, key=lambda pair: pair[1].fish.sum(), default=({}, means.iloc[:0]))
    if len(rows) < 2:
        return None
    first, last = ({**row, "length": amount(row["length"], unit)} for row in rows.iloc[[0, -1]].to_dict("records"))
    return {"group": group, "first": first, "last": last}


def _sizes(sizes: pd.DataFrame, by: list[str]) -> Table:
    trips = filled(sizes, [Column("trips", "Trips", 0)])
    table = Table(
        key="sample_sizes",
        caption=f"Aged fish in each year, {'the trips or tows that they came from, ' * len(trips)}and the number of "
        "length bins that they fill.",
        source=["sample_sizes"],
        frame=sizes,
        columns=[*label_columns(by), YEAR, Column("fish", "Fish", 0), *trips, Column("bins", "Bins", 0)],
    )
    return spread(table, by)


def _pooled(results: Results, pooled: pd.DataFrame, means: pd.DataFrame) -> Iterator[Figure]:
    span = _span(pooled)
    panels = [
        group_panel(group, _in_words(rows), partial(_draw, rows, span, 220, rows_of(means, group)))
        for group, rows in split(pooled, results.by)
    ]
    caption = (
        "Age at length, all years together. The area of a circle is the share of the fish in its length bin that were "
        f"of that age, and the line is their mean age.{_plus(results)}"
    )
    y = f"Length ({results.settings.length_unit})"
    return group_grid(panels, key="pooled", caption=caption, source=["pooled", "mean_ages"], x="Age (years)", y=y)


def _yearly(results: Results, ages: pd.DataFrame) -> Iterator[Figure]:
    span, samples = _span(ages), list(split(ages, [*results.by, "year"]))
    if ages.year.nunique() < 2 or len(samples) > MOST_YEARLY_PANELS:
        return
    panels = [Panel(group_title(key), _in_words(rows), partial(_draw, rows, span, 40, None)) for key, rows in samples]
    yield from panel_figures(
        panels,
        key="yearly",
        caption="Age at length in each year. The area of a circle is the share of the fish in its length bin that were "
        f"of that age.{_plus(results)}",
        source=["ages"],
        x="Age (years)",
        y=f"Length ({results.settings.length_unit})",
        columns=3 if len(panels) < 13 else 4,
        row_height_in=1.8 if len(panels) < 13 else 1.28,
        shared_y=True,
    )


def _plus(results: Results) -> str:
    return f" Age {age} includes all older fish." if (age := results.settings.plus_group) else ""


def _span(frame: pd.DataFrame) -> Span:
    return frame.age.max(), frame.length.min(), frame.length.max()


def _in_words(rows: pd.DataFrame) -> str:
    return f"Ages run from {number(rows.age.min())} to {number(rows.age.max())}."


def _draw(rows: pd.DataFrame, span: Span, largest: float, means: pd.DataFrame | None, axes: Axes) -> None:
    oldest, shortest, longest = span
    areas = largest * rows.proportion * min(1, (ROOMY / max(oldest, rows.length.nunique())) ** 0.8)
    axes.scatter(rows.age, rows.length, s=areas, marker="o", color="C0", alpha=0.6, linewidths=0)
    if means is not None:
        axes.plot(means.mean_age, means.length, color="C1", linestyle="-", linewidth=1, marker="")
    axes.update_datalim([(0, shortest), (oldest, longest)])
    axes.autoscale_view()
    whole_numbers(axes.xaxis, 6)
    thousands(axes.yaxis)
