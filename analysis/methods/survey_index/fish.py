"""A survey's measured and aged fish: what the steps need to know of them, and what to warn of."""

import pandas as pd

from fishhouse.analysis.engine.groups import Group
from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.survey_index.settings import Settings
from fishhouse.analysis.screening.fish_checks import warn_of_mixed_length_types
from fishhouse.analysis.screening.labels import UNSEXED
from fishhouse.common.errors import DataError

FISH_COLUMNS = ("tow_id", "length_mm", "count", "age", "length_fault", "age_fault")


def bind_fish(run: Run, settings: Settings) -> None:
    run.bind(aged_input="aged" if settings.own_aged else "lengths", unsexed=UNSEXED.pattern)
    run.bind_columns(fish_columns=FISH_COLUMNS)


def check_fish(run: Run, settings: Settings) -> None:
    inputs = ("lengths", "aged") if settings.own_aged else ("lengths",)
    for setting in inputs:
        if not run.has_values(f"input_{setting}", "tow_id"):
            raise DataError(
                f"The input {setting} has no tow_id. Map it under the source's columns key, just as for the tows."
            )
    run.require_rows("stratum_lengths", "lengths")
    if settings.aged:
        run.require_rows("age_key", "aged")
    warn_of_mixed_length_types(run, inputs, within=[])
    for group, samples in run.groups("fish_samples"):
        _warn_of_unmeasured_catch(run, group, samples)
        _warn_of_unaged_catch(run, group, samples)
    for group, totals in run.groups("quantity_totals"):
        _warn_of_blank_amounts(run, group, totals)
    for group, pooled in run.groups("pooled_tows"):
        for over, rows in pooled.groupby("pooled_over"):
            run.find("survey_fish_pooled", group, rows.year, n=int(rows.tows.sum()), over=over)


def _warn_of_unmeasured_catch(run: Run, group: Group, samples: pd.DataFrame) -> None:
    if len(years := samples.year[samples.unmeasured_pct == 100]):
        run.find("survey_year_unmeasured", group, years)
    if len(partly := samples[samples.unmeasured_pct.between(0, 100, inclusive="neither")]):
        run.find("survey_catch_unmeasured", group, partly.year, most=_largest_share(partly.unmeasured_pct))


def _warn_of_unaged_catch(run: Run, group: Group, samples: pd.DataFrame) -> None:
    if len(partly := samples[samples.unaged_pct > 0]):
        run.find("survey_lengths_unaged", group, partly.year, most=_largest_share(partly.unaged_pct))
    if samples.aged_fish.any() and len(years := samples.year[(samples.aged_fish == 0) & (samples.measured_fish > 0)]):
        run.find("survey_year_unaged", group, years)


def _largest_share(percentages: pd.Series) -> float:
    """Never so small that it is printed as 0.0%."""
    return max(percentages.max() / 100, 0.001)


def _warn_of_blank_amounts(run: Run, group: Group, totals: pd.DataFrame) -> None:
    """The tows are those of the index, so only the quantity that is not its measure can be blank."""
    for quantity, rows in totals[totals.unknown_tows > 0].groupby("quantity"):
        if run.has_values("input_catch", quantity):
            words = quantity.removesuffix("_kg")
            run.find("survey_other_quantity_blank", group, rows.year, n=int(rows.unknown_tows.sum()), quantity=words)
