"""Builds survey_mortality. The arithmetic is in sql/survey_mortality."""

from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.survey_mortality.settings import Settings
from fishhouse.common.errors import DataError


def build(run: Run, settings: Settings) -> None:
    run.require_rows("numbers", "numbers")
    if run.frame("z").empty:
        raise DataError("No cohort is in the input numbers in two years running. It needs consecutive years and ages.")
    for group, z in run.groups("z"):
        for code, years in (("z_missing", z.year[z.z.isna()]), ("z_negative", z.year[z.z < 0])):
            if len(years):
                run.find(code, group, years, n=len(years))
    for group, totals in run.groups("year_totals"):
        if len(years := totals.year[~totals.is_complete]):
            run.find("survey_age_missing", group, years)
        if gaps := set(range(totals.year.min(), totals.year.max())) - set(totals.year):
            run.find("cohorts_interrupted", group, gaps)
