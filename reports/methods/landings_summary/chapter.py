"""A landings summary's share of a paper: its exhibits, and the values that text.md.j2 quotes."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from fishhouse.analysis.engine.groups import rows_of, split
from fishhouse.reports.kit.exhibits import Chapter, Column, Figure, Table
from fishhouse.reports.kit.plots import FILLS, by_year, from_zero, group_panel, panel_figures, stacked
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.tables import YEAR, label_columns, spread
from fishhouse.reports.kit.wording import called, course, level_name, peak, plain_name

MOST_LEVELS = 16
LOW = "†"
LOW_NOTE = f"{LOW} A lower bound: some weights are confidential or unknown. Alone, the mark means that all are."


@dataclass(frozen=True)
class Unit:
    name: str
    per_tonne: float
    digits: int

    @classmethod
    def of(cls, setting: str, tonnes: pd.Series) -> "Unit":
        if setting == "lb":
            return cls("lb", 1000 / 0.45359237, 0)
        return cls("t", 1, 0 if tonnes.max() >= 10_000 else 1 if tonnes.max() >= 10 else 3)

    def applied(self, frame: pd.DataFrame) -> pd.DataFrame:
        return frame.assign(
            value=frame.value * self.per_tonne, lower_bound=frame.lower_bound.fillna(False).astype(bool)
        )


def chapter(results: Results) -> Chapter:
    unit = Unit.of(results.settings.unit, results.table("annual").value)
    annual, parts = unit.applied(results.table("annual")), unit.applied(results.table("parts"))
    exhibits: list[Table | Figure] = [_annual_table(results, annual, unit), *_annual_figures(results, annual, unit)]
    breakdowns = []
    for factor in results.settings.breakdown:
        rows = parts[parts.factor == factor]
        if factor not in ("vessel", "dealer") and rows.value.notna().any():
            levels = _levels(rows, factor)
            exhibits.append(_parts_table(results, rows, factor, levels, unit))
            exhibits += _parts_figures(results, rows, annual, factor, levels, unit)
            breakdowns.append(_shares(rows, factor))
    known = annual.dropna(subset="value")
    values = {
        "annual": annual,
        "unit": unit.name,
        "latest": known[known.year == known.year.max()].to_dict("records"),
        "bounded": known[known.lower_bound],
        "breakdowns": breakdowns,
        "shown": {exhibit.key for exhibit in exhibits},
    }
    return Chapter("Landings", exhibits, values)


def _marked(frame: pd.DataFrame) -> dict[str, Any]:
    """A table's marks and their note. A withheld cell keeps the mark of that."""
    is_low = frame.lower_bound & ~(frame.get("withheld", False) & frame.value.isna())
    marks = pd.DataFrame({"value": np.where(is_low, LOW, "")}, frame.index)
    alone = (is_low & frame.value.isna()).any()
    return {"marks": marks, "note": (LOW_NOTE if alone else LOW_NOTE.partition(" Alone")[0]) * bool(is_low.any())}


def _annual_table(results: Results, annual: pd.DataFrame, unit: Unit) -> Table:
    counts = [Column("records", "Records", 0)] + [
        Column("blank_records", "Without a weight", 0)
    ] * annual.lower_bound.any().item()
    table = Table(
        key="annual",
        caption=f"Landings ({unit.name}) by year.",
        source=["annual"],
        frame=annual,
        columns=[YEAR, Column("value", f"Landings ({unit.name})", unit.digits), *([] if results.by else counts)],
        **_marked(annual),
    )
    return spread(table, results.by)


def _levels(rows: pd.DataFrame, factor: str) -> list[str]:
    """Numbers in their order, if all can be told apart. Otherwise the largest comes first."""
    by_size = list(rows.groupby("level").value.sum().sort_values(ascending=False, kind="stable").index)
    is_ordered = all(level.isdecimal() for level in by_size) and (len(by_size) <= len(FILLS) or factor == "month")
    return sorted(by_size, key=int) if is_ordered else by_size


def _parts_table(results: Results, rows: pd.DataFrame, factor: str, levels: list[str], unit: Unit) -> Table:
    names = {level: level_name(factor, level) for level in levels[:MOST_LEVELS]}
    if len(set(names.values())) < len(names):
        names = {level: level for level in names}
    frame = rows[rows.level.isin(list(names))]
    cut = f" Only the {MOST_LEVELS} largest of {len(levels):,} are shown." * (len(levels) > MOST_LEVELS)
    table = Table(
        key=f"by_{factor}",
        caption=f"Landings ({unit.name}) by year and {plain_name(factor)}. A dash means that there is no record.{cut}",
        source=["parts"],
        frame=frame.assign(level=pd.Categorical(frame.level.map(names), list(names.values()))),
        columns=[*label_columns(results.by), YEAR, Column("value", f"Landings ({unit.name})", unit.digits)],
        **_marked(frame),
    )
    return spread(table, ["level"])


def _annual_figures(results: Results, annual: pd.DataFrame, unit: Unit) -> Iterator[Figure]:
    panels = [
        group_panel(group, f"Landings {course(rows, unit=unit.name)}.", partial(_draw_total, rows))
        for group, rows in split(annual, results.by)
        if rows.value.notna().any()
    ]
    return _figures(panels, "landings", "Landings by year.", "annual", annual, unit)


def _parts_figures(
    results: Results, parts: pd.DataFrame, annual: pd.DataFrame, factor: str, levels: list[str], unit: Unit
) -> Iterator[Figure]:
    panels = []
    for group, rows in split(parts.dropna(subset="value"), results.by):
        frame = pd.DataFrame({"year": rows.year, "value": rows.value, factor: pd.Categorical(rows.level, levels)})
        alt = f"The largest part was {peak(frame, unit=unit.name, by=[factor])}."
        panels.append(group_panel(group, alt, partial(_draw_parts, frame, factor, rows_of(annual, group))))
    hidden = " Confidential landings are not drawn." * bool((parts.get("withheld", False) & parts.value.isna()).any())
    caption = f"Landings by year and {plain_name(factor)}.{hidden}"
    return _figures(panels, f"stacked_{factor}", caption, "parts", annual, unit)


def _figures(
    panels: list[Any], key: str, caption: str, source: str, annual: pd.DataFrame, unit: Unit
) -> Iterator[Figure]:
    caption += " Triangles mark totals that are lower bounds." * bool((annual.lower_bound & annual.value.notna()).any())
    y, columns = f"Landings ({unit.name})", 1 if len(panels) < 4 else 2
    return panel_figures(panels, key=key, caption=caption, source=[source], x="Year", y=y, columns=columns)


def _draw_total(annual: pd.DataFrame, axes: Axes) -> None:
    by_year(axes, annual, marker="o", markersize=2.5)
    _mark_bounds(annual, axes, lift=0)


def _draw_parts(frame: pd.DataFrame, factor: str, annual: pd.DataFrame, axes: Axes) -> None:
    stacked(axes, frame, factor)
    _mark_bounds(annual, axes, lift=0.035 * frame.groupby("year").value.sum().max())


def _mark_bounds(annual: pd.DataFrame, axes: Axes, lift: float) -> None:
    low = annual[annual.lower_bound]
    axes.plot(
        low.year, low.value + lift, linestyle="", marker="^", markersize=5, color="black", markerfacecolor="white"
    )
    axes.set_autoscaley_on(True)
    from_zero(axes)


def _shares(rows: pd.DataFrame, factor: str) -> dict[str, Any]:
    """The levels that lead the known landings: over all years, and in the first and the last five.

    A year with a withheld level is passed over, since the others' shares of what is left would be too large.
    """

    def leaders(part: pd.DataFrame) -> list[dict[str, Any]]:
        landed = part.groupby("level").value.sum().sort_values(ascending=False, kind="stable")
        shares = 100 * landed[landed > 0] / landed.sum()
        return [{"name": _called(factor, level), "pct": pct} for level, pct in shares.items()]

    hidden = rows.year[rows.withheld] if "withheld" in rows else []
    known = rows[~rows.year.isin(hidden)].dropna(subset="value")
    years = sorted(set(known.year))
    ends = (years[:5], years[-5:]) if len(years) >= 10 else ()
    return {
        "factor": factor,
        "leaders": leaders(known),
        "ends": [{"years": span, "leaders": leaders(known[known.year.isin(span)])} for span in ends],
        "years": years if len(hidden) else [],
        "is_known": not rows.lower_bound.any(),
    }


def _called(factor: str, level: Any) -> str:
    return called({factor: None if level == "Unknown" else level})
