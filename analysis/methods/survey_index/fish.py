"""A survey's measured and aged fish: what the steps need to know of them, and what to warn of."""

import pandas as pd

from fishhouse.analysis.engine.groups import Group
from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.survey_index.settings import Settings
from fishhouse.analysis.screening.fish_checks import warn_of_doubtful_fish, warn_of_mixed_length_types
from fishhouse.common.errors import DataError
from fishhouse.common.phrases import counted, in_group, year_ranges

FISH_COLUMNS = ("tow_id", "sex", "length_mm", "count", "age", "length_fault", "age_fault")


def bind_fish(run: Run, settings: Settings) -> None:
    run.bind(aged_input="aged" if settings.own_aged else "lengths")
    run.bind_columns(fish_columns=FISH_COLUMNS)


def check_fish(run: Run, settings: Settings) -> None:
    inputs = ("lengths", "aged") if settings.own_aged else ("lengths",)
    for setting in inputs:
        if not run.has_values(f"input_{setting}", "tow_id"):
            raise DataError(
                f"The input {setting} has no tow_id. Map it under the source's columns key, just as for the tows."
            )
        warn_of_doubtful_fish(run, setting)
    run.require_rows("stratum_lengths", "lengths")
    if settings.aged:
        run.require_rows("age_key", "aged")
    warn_of_mixed_length_types(run, inputs, within=[])
    for group, samples in run.groups("fish_samples"):
        _warn_of_unmeasured_catch(run, group, samples)
        _warn_of_unaged_catch(run, group, samples)
    for group, totals in run.groups("quantity_totals"):
        _warn_of_blank_amounts(run, group, totals)


def _warn_of_unmeasured_catch(run: Run, group: Group, samples: pd.DataFrame) -> None:
    if len(years := samples.year[samples.unmeasured_pct == 100]):
        run.warn(
            f"No fish was measured in {year_ranges(years)}{in_group(group)}, so there is no catch at length or age."
        )
    if len(partly := samples[samples.unmeasured_pct.between(0, 100, inclusive="neither")]):
        run.warn(
            f"Some catch in {year_ranges(partly.year)}{in_group(group)} has no measured fish: "
            f"{_at_most(partly, 'unmeasured_pct')}. It takes the lengths of the rest of its stratum or, failing that, "
            "of the rest of that year's survey."
        )


def _warn_of_unaged_catch(run: Run, group: Group, samples: pd.DataFrame) -> None:
    if len(partly := samples[samples.unaged_pct > 0]):
        run.warn(
            f"Some length classes in {year_ranges(partly.year)}{in_group(group)} have no aged fish, and their catch is "
            f"given no age: {_at_most(partly, 'unaged_pct')}. The table unaged_lengths lists them; a larger class_mm "
            "leaves fewer."
        )
    if samples.aged_fish.any() and len(years := samples.year[(samples.aged_fish == 0) & (samples.measured_fish > 0)]):
        run.warn(f"No fish was aged in {year_ranges(years)}{in_group(group)}, so there is no catch at age.")


def _at_most(samples: pd.DataFrame, column: str) -> str:
    worst = samples[column].idxmax()
    return f"at most {samples[column][worst]:.3g}% of a year's, in {samples.year[worst]}"


def _warn_of_blank_amounts(run: Run, group: Group, totals: pd.DataFrame) -> None:
    """The tows are those of the index, so only the quantity that is not its measure can be blank."""
    for quantity, rows in totals[totals.unknown_tows > 0].groupby("quantity"):
        if run.has_values("input_catch", quantity):
            run.warn(
                f"The {quantity} of the catch is blank or negative on {counted(rows.unknown_tows.sum(), 'tow')} in "
                f"{year_ranges(rows.year)}{in_group(group)}. The {quantity} at length and at age is that of the other "
                "tows, which is likely to be too low."
            )
