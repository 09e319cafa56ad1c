"""Figures of the subsetting and the index. One that the data cannot fill is left out."""

from collections.abc import Iterator
from functools import partial

import pandas as pd
from matplotlib.axes import Axes

from fishhouse.analysis.engine.groups import rows_of, split
from fishhouse.reports.kit.exhibits import Figure
from fishhouse.reports.kit.plots import GREY, by_year, from_zero, group_panel, panel_figures, thousands
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.wording import course, fixed, setting
from fishhouse.reports.methods.cpue_index.terms import Terms, species_label

SPECIES_AT_EACH_END = 20
SPECIES_HEIGHT_IN = 0.15


def figures(results: Results, terms: Terms) -> Iterator[Figure]:
    for draw in (_associations, _threshold, _nominal, _index):
        yield from draw(results, terms)


def _associations(results: Results, terms: Terms) -> Iterator[Figure]:
    def draw(species: pd.DataFrame, axes: Axes) -> None:
        places = range(len(species))
        axes.barh(places, species["coefficient"], xerr=species["se"], color="0.7", error_kw={"linewidth": 0.7})
        names = [name if len(name) <= 32 else f"{name[:31]}…" for name in map(species_label, species["species"])]
        axes.set_yticks(places, names, fontsize=8)
        axes.set_ylim(-0.7, len(species) - 0.3)
        axes.axvline(0, color=GREY, linewidth=0.6)

    panels, most = [], 0
    estimated = results.table("associations").dropna(subset="coefficient").sort_values("coefficient")
    for group, species in split(estimated, results.settings.subset_by):
        first, last = species.iloc[0], species.iloc[-1]
        alt = (
            f"Coefficients run from {fixed(first['coefficient'])} for {first['species']} to "
            f"{fixed(last['coefficient'])} for {last['species']}."
        )
        most = max(most, len(species))
        shown = species.drop(species.index[SPECIES_AT_EACH_END:-SPECIES_AT_EACH_END])
        panels.append(group_panel(group, alt, partial(draw, shown)))
    trimmed = f" Only the {SPECIES_AT_EACH_END} highest and lowest are shown." * (most > 2 * SPECIES_AT_EACH_END)
    return panel_figures(
        panels,
        key="associations",
        caption=f"Association of other species with {terms.species} in the Stephens-MacCall regression, with one "
        f"standard error.{trimmed}",
        source=["associations"],
        x="Coefficient (log odds)",
        y="Species",
        columns=2,
        row_height_in=0.6 + SPECIES_HEIGHT_IN * min(max(most, 8), 2 * SPECIES_AT_EACH_END),
    )


def _threshold(results: Results, terms: Terms) -> Iterator[Figure]:
    def draw(curve: pd.DataFrame, threshold: float, axes: Axes) -> None:
        axes.plot(curve["threshold"], curve["difference"], marker="")
        axes.axvline(threshold, color=GREY, linestyle="--", marker="", linewidth=0.8)
        from_zero(axes)
        thousands(axes.yaxis)

    panels = []
    for group, curve in split(results.table("threshold_curve").dropna(subset="difference"), results.settings.subset_by):
        [threshold] = rows_of(results.table("subset"), group)["threshold"]
        alt = f"The difference is least at a threshold of {setting(threshold)}."
        panels.append(group_panel(group, alt, partial(draw, curve, threshold)))
    return panel_figures(
        panels,
        key="threshold",
        caption="Choice of the Stephens-MacCall threshold (dashed): the difference between the number of "
        f"{terms.samples} above it and the number that caught {terms.species}.",
        source=["threshold_curve", "subset"],
        x="Threshold probability",
        y=f"Absolute difference ({terms.samples})",
        columns=2,
    )


def _nominal(results: Results, terms: Terms) -> Iterator[Figure]:
    def draw(before: pd.DataFrame, after: pd.DataFrame, axes: Axes) -> None:
        by_year(axes, after, "nominal_cpue", label=f"Selected {terms.samples}")
        by_year(axes, before, "nominal_cpue", label=f"All usable {terms.samples}")
        from_zero(axes)

    panels = []
    for group, after in results.groups("annual") if results.settings.subset else ():
        before = rows_of(results.table("before_subsetting"), group)
        alt = f"The rate {course(before, 'nominal_cpue')} before, and {course(after, 'nominal_cpue')} after."
        if after["nominal_cpue"].notna().any():
            panels.append(group_panel(group, alt, partial(draw, before, after)))
    return panel_figures(
        panels,
        key="nominal",
        caption=f"Nominal catch rate of {terms.species} before and after subsetting.",
        source=["annual", "before_subsetting"],
        x="Year",
        y=f"Catch rate ({terms.unit})",
        columns=2,
    )


def _index(results: Results, terms: Terms) -> Iterator[Figure]:
    def draw(annual: pd.DataFrame, earlier: pd.DataFrame, axes: Axes) -> None:
        by_year(axes, annual, band=["lci", "uci"], label="Standardized index")
        by_year(axes, annual, "nominal", label="Nominal catch rate")
        by_year(axes, earlier, label="Previous index")
        from_zero(axes)

    previous = results.table("previous").dropna(subset="value")
    panels = [
        group_panel(group, f"The index {course(annual)}.", partial(draw, annual, rows_of(previous, group)))
        for group, annual in results.groups("annual")
        if annual["value"].notna().any()
    ]
    caption = f"Standardized index of {terms.species} with approximate 95% limits (shaded), and the nominal catch rate."
    if len(previous):
        caption += " The previous index is scaled to the same mean over the years that the two share."
    return panel_figures(
        panels,
        key="trend",
        caption=caption,
        source=["annual", "previous"] if len(previous) else ["annual"],
        x="Year",
        y="Relative catch rate (mean = 1)",
        columns=2 if len(panels) > 3 else 1,
        row_height_in=2.4,
    )
