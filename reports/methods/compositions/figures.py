"""The figures of a chapter on compositions. One that the data cannot fill is left out."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import pandas as pd
from matplotlib.axes import Axes

from fishhouse.analysis.engine.groups import split
from fishhouse.reports.kit.exhibits import Figure
from fishhouse.reports.kit.histograms import BARS, LINE_LOOKS, Curve, Histogram, Labels, histogram_figures
from fishhouse.reports.kit.plots import Panel, by_year, group_panel, one_series, panel_figures
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.wording import course, group_title, in_group, known, listed, plain_name
from fishhouse.reports.methods.compositions.series import AGES, LENGTHS, Measure, Series

MOST_CURVES = 4
"""More than this in one small panel cannot be told apart."""


def figures(results: Results, series: Sequence[Series]) -> Iterator[Figure]:
    for one in series:
        yield from _weighted_and_nominal(results, one, LENGTHS)
        yield from _regions(results, one)
        yield from _weighted_and_nominal(results, one, AGES)
    if len(series) > 1:
        yield from _groups(results)
    yield from _means(results, series)
    yield from _sampled_landings(series)


def _weighted_and_nominal(results: Results, series: Series, measure: Measure) -> Iterator[Figure]:
    fish = series.tables["sample_sizes"].set_index("year")[measure.fish]
    panels = [
        Histogram(
            f"{year} (n = {fish[year]:,.0f})" if known(fish[year]) else str(year),
            [
                Curve(name.capitalize(), rows[measure.column], rows[name], look)
                for name, look in (("nominal", BARS), ("weighted", LINE_LOOKS[0]))
                if rows[name].notna().any()
            ],
        )
        for year, rows in series.tables[measure.table].dropna(subset="nominal").groupby("year")
    ]
    kinds = "Weighted and nominal" if series.is_weighted(measure) else "Nominal"
    caption = f"{kinds} {measure.noun} compositions by year{in_group(series.group)}; n is the number of fish."
    if measure is AGES and results.settings.plus_group:
        caption += f" Age {results.settings.plus_group} includes all older fish."
    key, source = series.key(f"{measure.noun}_panels"), [measure.table, "sample_sizes"]
    return histogram_figures(panels, Labels(measure.axis, "Proportion"), key=key, caption=caption, source=source)


def _regions(results: Results, series: Series) -> Iterator[Figure]:
    shares = series.tables["region_lengths"]
    weighting = "" if results.settings.trip_weighting == "none" else ", weighted by trip"
    caption = f"Length compositions by region and year{in_group(series.group)}{weighting}."
    return _compared(shares, ["region"], "proportion", series.key("regions"), caption, "region_lengths")


def _groups(results: Results) -> Iterator[Figure]:
    """Weighted compositions are compared only if every group has them, so that like is set beside like."""
    column = "weighted" if all(rows.weighted.notna().any() for _, rows in results.groups("lengths")) else "nominal"
    caption = f"{column.capitalize()} length compositions compared by {listed(map(plain_name, results.by))}."
    return _compared(results.table("lengths"), results.by, column, "groups", caption, "lengths")


def _compared(
    shares: pd.DataFrame, across: Sequence[str], column: str, key: str, caption: str, source: str
) -> Iterator[Figure]:
    """A panel per year with a curve per level of `across`, which has the same look in every panel."""
    levels = [(group_title(level), rows) for level, rows in split(shares.dropna(subset=column), across)]
    for start in range(0, len(levels) if len(levels) > 1 else 0, MOST_CURVES):
        curves: dict[int, list[Curve]] = {}
        shown = levels[start : start + MOST_CURVES]
        for (name, rows), look in zip(shown, (BARS, *LINE_LOOKS) if len(shown) == 2 else LINE_LOOKS, strict=False):
            for year, in_year in rows.groupby("year"):
                curves.setdefault(year, []).append(Curve(name, in_year.length_mm, in_year[column], look))
        panels = [Histogram(str(year), curves[year]) for year in sorted(curves)]
        own = f"{key}_from_{start + 1}" if start else key
        named = f"{caption} Shown here: {listed(name for name, _ in shown)}." if len(levels) > len(shown) else caption
        for figure in histogram_figures(
            panels, Labels(LENGTHS.axis, "Proportion"), key=own, caption=named, source=[source]
        ):
            yield replace(figure, continues=key) if start else figure


def _means(results: Results, series: Sequence[Series]) -> Iterator[Figure]:
    panels = []
    for one in series:
        for measure in (LENGTHS, AGES):
            means = one.tables[measure.effects].set_index("year").filter(like="_mean_").dropna(axis=1, how="all")
            if len(means.dropna(how="all")) > 2:
                alt = f"It {course(means.reset_index(), means.columns[-1])}."
                panels.append(Panel(f"{measure.axis}{in_group(one.group)}", alt, partial(_draw_means, means)))
    what = "length and age" if any(panel.title.startswith(AGES.axis) for panel in panels) else "length"
    caption = f"Mean {what} by year."
    if results.settings.plus_group and what != "length":
        caption += f" The plus group counts as age {results.settings.plus_group}."
    source = [LENGTHS.effects, AGES.effects]
    y = "Mean length (mm)" + " or age (years)" * (what != "length")
    return panel_figures(panels, key="means", caption=caption, source=source, x="Year", y=y, columns=2)


def _draw_means(means: pd.DataFrame, axes: Axes) -> None:
    for column, marker in zip(means, "os", strict=False):
        name = column.partition("_")[0].capitalize()
        by_year(axes, means.reset_index(), column, label=name, marker=marker, markersize=2.5)


def _sampled_landings(series: Sequence[Series]) -> Iterator[Figure]:
    """The share of the landings that was measured or, where no fish has a weight, that came from sampled regions."""
    is_weighed = any((one.tables["coverage"].sampled_pct > 0).any() for one in series)
    column, what = ("sampled_pct", "were measured") if is_weighed else ("covered_pct", "came from regions with lengths")
    panels: list[Panel] = []
    for one in series:
        coverage, years = one.tables["coverage"], one.tables["sample_sizes"].year
        coverage = coverage[coverage.year.between(years.min(), years.max())]
        if coverage[column].nunique() > 1:
            alt = f"The share {course(coverage, column, '%')}."
            panels.append(group_panel(one.group, alt, one_series(coverage, column)))
    caption = f"Share of each year's landings that {what}."
    return panel_figures(panels, key="sampled", caption=caption, source=["coverage"], x="Year", y="Landings (%)")
