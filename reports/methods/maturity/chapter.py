"""Maturity's share of a paper: its exhibits, and the values that text.md.j2 quotes."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from fishhouse.analysis.engine.groups import rows_of, split
from fishhouse.reports.kit.exhibits import Chapter, Column, Figure, ForAssessment, Table
from fishhouse.reports.kit.grouped import MOST_FOR_ASSESSMENT, group_grid, per_group, per_unit, stand_apart
from fishhouse.reports.kit.plots import GREY, group_panel, whole_numbers
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.tables import label_columns
from fishhouse.reports.kit.wording import amount, sentence_case

LINKS = {"logit": "logit", "probit": "probit", "cloglog": "complementary log-log"}
CLEAR_GAIN = 2
"""By which another link must lower AIC to be said to fit better."""


class Scale:
    """What the ogive is against, in words, and the unit that it is shown in."""

    def __init__(self, results: Results) -> None:
        settings = results.settings
        self.results, self.state, self.name = results, settings.state, settings.against.removesuffix("_mm")
        self.unit = "years" if self.name == "age" else settings.length_unit
        self.factor = 1 if self.name == "age" else per_unit(self.unit)
        self.title = f"{sentence_case(self.name)} ({self.unit})"

    def table(self, name: str, *columns: str) -> pd.DataFrame:
        frame = self.results.table(name)
        return frame.assign(**{column: frame[column] * self.factor for column in columns})

    def parameters(self) -> pd.DataFrame:
        frame = self.results.table("parameters")
        place = frame.parameter.map(["intercept", "slope", "at_50", "at_95"].index)
        factor = place.map([1, 1 / self.factor, self.factor, self.factor].__getitem__)
        frame = frame.assign(estimate=frame.estimate * factor, se=frame.se * factor, place=place)
        return frame.sort_values([*self.results.by, "place"])

    def quantity(self, parameter: str) -> str:
        if parameter.startswith("at_"):
            return f"{sentence_case(self.name)} at {parameter[3:]}% {self.state} ({self.unit})"
        return "Intercept" if parameter == "intercept" else f"Slope (per {self.unit.removesuffix('s')})"


def chapter(results: Results) -> Chapter:
    scale, by = Scale(results), results.by
    parameters, fits = scale.parameters(), scale.table("fits", "at_50")
    half, most = (rows_of(parameters, {"parameter": name}) for name in ("at_50", "at_95"))
    samples = scale.table("samples", "least", "greatest", "least_mature", "greatest_immature")
    figures = list(_ogives(scale))
    values = {
        "state": scale.state,
        "against": scale.name,
        "unit": scale.unit,
        "links": LINKS,
        "samples": samples,
        "drawn": bool(figures),
        "half": per_group(half, "estimate", by, scale.unit),
        "half_with_error": per_group(half, "estimate", by, scale.unit, "se"),
        "most_with_error": per_group(most, "estimate", by, scale.unit, "se"),
        "apart": stand_apart(half),
        "comparison": _comparison(fits, by, results.settings.link),
    }
    basis = f"{sentence_case(LINKS[results.settings.link])} ogive"
    adopted = [
        ForAssessment(scale.quantity(row.parameter), row.estimate, row.se, group, basis)
        for group, rows in split(parameters[parameters.parameter.str.startswith("at_")], by)
        for row in rows.itertuples()
    ]
    title = f"{'Maturity' if scale.state == 'mature' else f'Proportion {scale.state}'} at {scale.name}"
    exhibits: list[Table | Figure] = [_parameters(scale, parameters), _fits(scale, fits, samples), *figures]
    return Chapter(title, exhibits, values, adopted if len(samples) <= MOST_FOR_ASSESSMENT else [])


def _comparison(fits: pd.DataFrame, by: list[str], link: str) -> dict[str, Any] | None:
    """The link that gains most on the chosen one in any group, and the most that any link moves the midpoint."""
    chosen = fits.where(fits.link == link)[["aic", "at_50"]]
    chosen = chosen.groupby([fits[column] for column in by] or np.zeros(len(fits))).transform("max")
    others = fits.assign(gain=chosen.aic - fits.aic, moved=(fits.at_50 - chosen.at_50).abs())
    others = others[others.link != link].dropna(subset="gain")
    if others.empty:
        return None
    best = others.loc[others.gain.idxmax()]
    return {
        "better": best.link if best.gain >= CLEAR_GAIN else None,
        "gain": best.gain,
        "group": {column: best[column] for column in by},
        "moved": others.moved.max(),
    }


def _parameters(scale: Scale, frame: pd.DataFrame) -> Table:
    return Table(
        key="parameters",
        caption=f"Parameters of the proportion {scale.state} at {scale.name}, with standard errors (SE). The intercept "
        f"and slope are on the {LINKS[scale.results.settings.link]} scale.",
        source=["parameters"],
        frame=frame.assign(parameter=frame.parameter.map(scale.quantity)),
        columns=[
            *label_columns([*scale.results.by, "parameter"]),
            Column("estimate", "Estimate", error="se"),
            Column("se", "SE", error="se"),
        ],
    )


def _fits(scale: Scale, fits: pd.DataFrame, samples: pd.DataFrame) -> Table:
    by = scale.results.by
    counts = samples[[*by, "fish", "mature_fish"]]
    frame = fits.merge(counts, on=by) if by else fits.merge(counts, how="cross")
    frame = frame.assign(place=frame.link.map(list(LINKS).index)).sort_values([*by, "place"])
    return Table(
        key="fits",
        caption=f"Fit of each link to the proportion {scale.state} at {scale.name}. A lower AIC is a better fit.",
        source=["fits", "samples"],
        frame=frame.assign(link=frame.link.map(LINKS).map(sentence_case)),
        columns=[
            *label_columns([*by, "link"]),
            Column("fish", "Fish", 0),
            Column("mature_fish", sentence_case(scale.state), 0),
            Column("at_50", scale.quantity("at_50"), {"mm": 0, "cm": 1, "years": 2}[scale.unit]),
            Column("aic", "AIC", 1),
        ],
    )


def _ogives(scale: Scale) -> Iterator[Figure]:
    observed = scale.table("ogive", "x").dropna(subset=["x", "observed"])
    curves = scale.table("curves", "x").dropna(subset=["x", "fitted"])
    halves = rows_of(scale.parameters(), {"parameter": "at_50"})
    panels = []
    for group, _ in split(pd.concat([observed, curves]), scale.results.by):
        half = rows_of(halves, group).estimate.item()
        alt = "No curve was fitted." if pd.isna(half) else f"The curve passes one half at {amount(half, scale.unit)}."
        draw = partial(_draw, rows_of(observed, group), rows_of(curves, group), observed.fish.max())
        panels.append(group_panel(group, alt, draw))
    caption = (
        f"Proportion {scale.state} at {scale.name}: the fitted curve with its 95% confidence band, and the proportion "
        f"observed in each {scale.name} class. Larger circles stand for more fish."
    )
    y = f"Proportion {scale.state}"
    return group_grid(panels, key="ogive", caption=caption, source=["ogive", "curves"], x=scale.title, y=y)


def _draw(observed: pd.DataFrame, curve: pd.DataFrame, most_fish: float, axes: Axes) -> None:
    axes.axhline(0.5, color=GREY, linestyle=":", linewidth=0.6, marker="")
    axes.fill_between(curve.x, curve.lower, curve.upper, color="C0", alpha=0.2, linewidth=0)
    axes.plot(curve.x, curve.fitted, color="C0", linestyle="-", marker="")
    sizes = 6 + 70 * observed.fish / most_fish
    axes.scatter(observed.x, observed.observed, s=sizes, marker="o", facecolors="none", edgecolors="C1", zorder=3)
    axes.set_ylim(-0.05, 1.05)
    whole_numbers(axes.xaxis)
