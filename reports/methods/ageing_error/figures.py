"""The age-bias plot, and the standard deviation of a reading at each age."""

from collections.abc import Iterator
from functools import partial

import pandas as pd
from matplotlib.axes import Axes

from fishhouse.analysis.engine.groups import split
from fishhouse.reports.kit.exhibits import Figure
from fishhouse.reports.kit.grouped import group_grid
from fishhouse.reports.kit.plots import GREY, Panel, from_zero, group_panel, whole_numbers
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.wording import group_title, heading, number

FEWEST_FOR_LIMITS = 3
"""The limits of a mean of two fish span the whole plot, and say nothing."""


def age_bias(results: Results) -> Iterator[Figure]:
    readers, panels = results.settings.readers, []
    for key, rows in split(results.table("age_bias").dropna(subset="mean_age"), [*results.by, "reader"]):
        names = [
            group_title({column: key[column] for column in results.by}),
            heading(key["reader"]) * (len(readers) > 2),
        ]
        gap = rows.mean_age - rows.age
        alt = f"The mean differs from the first reading by {number(gap.min(), 2)} to {number(gap.max(), 2)} years."
        panels.append(Panel(", ".join(filter(None, names)), alt, partial(_draw_bias, rows)))
    return group_grid(
        panels,
        key="age_bias",
        caption="Age-bias plot: the mean age from a later reading among the fish given each age by the first, with 95% "
        "confidence limits where there are at least three fish. Unbiased readings follow the dotted line.",
        source=["age_bias"],
        x="Age from the first reading (years)",
        y=f"Mean of {'the second' if len(readers) == 2 else 'a later'} reading (years)",
    )


def _draw_bias(rows: pd.DataFrame, axes: Axes) -> None:
    ends = [0, rows.age.max()]
    axes.plot(ends, ends, color=GREY, linestyle=":", linewidth=0.8, marker="")
    enough = rows[rows.fish >= FEWEST_FOR_LIMITS]
    axes.vlines(enough.age, enough.lower, enough.upper, color="C0", linewidth=0.9)
    axes.plot(rows.age, rows.mean_age, color="C0", linestyle="", marker="o")
    from_zero(axes)
    whole_numbers(axes.xaxis)
    whole_numbers(axes.yaxis, 6)


def sd_at_age(results: Results) -> Iterator[Figure]:
    frame = results.table("sd_at_age").dropna(subset="sd")
    panels = [
        group_panel(
            group,
            f"The curve goes from {number(rows.sd.iloc[0], 2)} to {number(rows.sd.iloc[-1], 2)} years.",
            partial(_draw_sd, rows, frame.fish.max()),
        )
        for group, rows in split(frame, results.by)
    ]
    return group_grid(
        panels,
        key="sd_at_age",
        caption="Standard deviation (SD) of one age reading, as observed at each age and as smoothed for the "
        "assessment. Larger circles stand for more fish.",
        source=["sd_at_age"],
        x="Age (years)",
        y="SD of a reading (years)",
    )


def _draw_sd(rows: pd.DataFrame, most_fish: float, axes: Axes) -> None:
    axes.plot(rows.age, rows.sd, color="C0", linestyle="-", marker="")
    sizes = 6 + 70 * rows.fish / (most_fish or 1)
    axes.scatter(rows.age, rows.observed_sd, s=sizes, marker="o", facecolors="none", edgecolors="C1", clip_on=False)
    from_zero(axes)
    whole_numbers(axes.xaxis)
