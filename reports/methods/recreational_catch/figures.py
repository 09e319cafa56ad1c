"""The figures of a chapter on recreational catch. One that the data cannot fill is left out."""

from collections.abc import Iterator, Sequence
from functools import partial

import pandas as pd
from matplotlib.axes import Axes

from fishhouse.analysis.engine.groups import split
from fishhouse.reports.kit.exhibits import Figure
from fishhouse.reports.kit.plots import Panel, by_year, from_zero, panel_figures, stacked
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.wording import course, in_group, peak
from fishhouse.reports.methods.recreational_catch.measures import Measure, Parts


def figures(results: Results, measures: Sequence[Measure], parts: Parts) -> Iterator[Figure]:
    overall = results.table("overall")
    drawn = [measure for measure in measures if overall[measure.column].notna().any()]
    partial_years = " Open circles are years that were only partly sampled." * bool(overall.is_partial.any())
    yield from _grid(
        [_with_limits(measure, overall) for measure in drawn],
        "estimates",
        f"Recreational catch and effort, with 95% limits (± 1.96 standard errors).{partial_years}",
        "overall",
    )
    if parts.are_few:
        low = " Some years were only partly sampled, and are too low." * bool(partial_years)
        panels = [_stacked(measure, parts, overall) for measure in drawn]
        yield from _grid(panels, "shares", f"Recreational catch and effort by {parts.words}.{low}", parts.table)
    caption = "The present estimates beside the previous ones."
    yield from _grid(list(_compared(results, measures)), "previous", caption, "comparison")


def _grid(panels: Sequence[Panel], key: str, caption: str, source: str) -> Iterator[Figure]:
    columns = 1 if len(panels) in (1, 3) else 2
    height = 1.55 if len(panels) == 4 else 2.0
    return panel_figures(
        panels, key=key, caption=caption, source=[source], x="Year", y="Estimate", columns=columns, row_height_in=height
    )


def _with_limits(measure: Measure, overall: pd.DataFrame) -> Panel:
    value = overall[measure.column] / measure.size
    margin = 1.96 * value * overall[measure.pse].fillna(0) / 100
    frame = overall[["year", "is_partial"]].assign(value=value, low=(value - margin).clip(lower=0), high=value + margin)
    return Panel(measure.heading, f"It {course(frame, unit=measure.unit)}.", partial(_draw_limits, frame))


def _draw_limits(frame: pd.DataFrame, axes: Axes) -> None:
    by_year(axes, frame, band=["low", "high"], marker="o", markersize=3, color="C0")
    part = frame[frame.is_partial.fillna(False).astype(bool)]
    axes.plot(part.year, part.value, linestyle="", marker="o", markersize=5, color="C0", markerfacecolor="white")
    from_zero(axes)


def _stacked(measure: Measure, parts: Parts, overall: pd.DataFrame) -> Panel:
    """A year whose total is unknown has no bar, which would pass for that total."""
    whole = parts.frame[parts.frame.year.isin(overall.year[overall[measure.column].notna()])]
    frame = whole[["year", "part"]].assign(value=whole[measure.column] / measure.size)
    alt = f"The largest part was {peak(whole.assign(value=frame.value), unit=measure.unit, by=parts.columns)}."
    return Panel(measure.heading, alt, partial(stacked, frame=frame, parts="part"))


def _compared(results: Results, measures: Sequence[Measure]) -> Iterator[Panel]:
    compared = results.table("comparison")
    for group, rows in split(compared, [name for name in results.by if name in compared]):
        for measure in measures:
            if len(pairs := rows[rows.measure == measure.column].dropna(subset="estimate")):
                frame = pairs[["year"]].assign(
                    present=pairs.estimate / measure.size, previous=pairs.previous / measure.size
                )
                alt = f"The change {course(pairs, 'change_pct', '%')}."
                yield Panel(f"{measure.heading}{in_group(group)}", alt, partial(_draw_pair, frame))


def _draw_pair(frame: pd.DataFrame, axes: Axes) -> None:
    for column, marker in (("present", "o"), ("previous", "s")):
        by_year(axes, frame, column, label=column.capitalize(), marker=marker, markersize=2.5)
    from_zero(axes)
