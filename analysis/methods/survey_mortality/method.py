"""Builds survey_mortality. The arithmetic is in sql/survey_mortality."""

import pandas as pd

from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.survey_mortality.settings import Settings
from fishhouse.common.errors import DataError
from fishhouse.common.phrases import counted, in_group, year_ranges


def build(run: Run, settings: Settings) -> None:
    run.require_rows("numbers", "numbers")
    if run.frame("z").empty:
        raise DataError("No cohort is in the input numbers in two years running. It needs consecutive years and ages.")
    for group, z in run.groups("z"):
        _warn_of_mortality(run, z, in_group(group))
    for group, totals in run.groups("year_totals"):
        if len(years := totals.year[~totals.is_complete]):
            run.warn(f"An age has no number in {year_ranges(years)}{in_group(group)}. Survival from it is missing.")
        if gaps := set(range(totals.year.min(), totals.year.max())) - set(totals.year):
            run.warn(f"There are no numbers in {year_ranges(gaps)}{in_group(group)}, so no cohort is followed across.")


def _warn_of_mortality(run: Run, z: pd.DataFrame, where: str) -> None:
    if len(years := z.year[z.z.isna()]):
        run.warn(
            f"Z is missing for {counted(len(years), 'cohort')} in {year_ranges(years)}{where}, because a number is "
            "zero or unknown. Where the later number is zero, leaving it out makes the mean Z too low."
        )
    if len(years := z.year[z.z < 0]):
        run.warn(
            f"Z is negative for {counted(len(years), 'cohort')} in {year_ranges(years)}{where}: the survey caught more "
            "of it a year later, through sampling error or because the younger age is less available."
        )
