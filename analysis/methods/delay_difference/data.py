"""Turns the screened inputs into a model, or says why they cannot make one."""

import numpy as np
import pandas as pd

from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.delay_difference.population import fox
from fishhouse.analysis.methods.delay_difference.population.dynamics import Biology
from fishhouse.analysis.methods.delay_difference.population.model import Model, lognormal_sd
from fishhouse.analysis.methods.delay_difference.population.surveys import Survey
from fishhouse.analysis.methods.delay_difference.settings import Settings, SurveySettings
from fishhouse.common.errors import DataError
from fishhouse.common.phrases import counted, listed, year_ranges

FEWEST_YEARS = 8
FEWEST_SURVEY_YEARS = 5


def read_model(run: Run, settings: Settings) -> tuple[Model, int]:
    """The model, and the first year of its catch."""
    run.require_rows("catch_years", "catch")
    catch = run.frame("catch_years")
    _check_catch(catch, settings.retrospective)
    first_year, rows = int(catch.year.min()), run.frame("screened_surveys")
    model = Model(
        catch=catch.catch_mt.to_numpy(float),
        surveys=tuple(_survey(survey, rows[rows.survey == survey.name], first_year) for survey in settings.surveys),
        biology=_biology(run, settings),
        recruitment_sd=settings.recruitment_sd,
        first_year_sd=settings.first_year_sd,
        beverton_holt=settings.recruitment == "beverton_holt",
        recruitment_age=settings.recruitment_age,
        catch_cv=settings.catch_cv,
        fox_from=_fox_from(settings.fox_first_year, catch.year),
    )
    surveyed = {year for survey in model.fitted_surveys for year in survey.at}
    if len(surveyed) < FEWEST_SURVEY_YEARS:
        raise DataError(
            f"Too few years: the surveys with weight cover {counted(len(surveyed), 'year')} of the catch, and the "
            f"model needs {FEWEST_SURVEY_YEARS}. Add a longer survey."
        )
    return model, first_year


def _check_catch(catch: pd.DataFrame, peels: int) -> None:
    if gaps := set(range(catch.year.min(), catch.year.max())) - set(catch.year):
        raise DataError(
            f"The catch has no value for {year_ranges(gaps)}. The model needs every year: give 0 if nothing was "
            f'caught, or start after the gap with where = "year > {max(gaps)}".'
        )
    if len(negative := catch.year[catch.catch_mt < 0]):
        raise DataError(f"The catch is negative in {year_ranges(negative)}. Correct it: it must be tonnes, 0 or more.")
    if len(catch) < FEWEST_YEARS:
        raise DataError(
            f"Too few years: the catch has {len(catch)} ({year_ranges(catch.year)}), and the model needs "
            f"{FEWEST_YEARS}. Give a longer series."
        )
    if len(catch) - peels < FEWEST_YEARS:
        raise DataError(
            f"retrospective = {peels} would leave fewer than {FEWEST_YEARS} of the catch's {len(catch)} years. "
            f"Use {len(catch) - FEWEST_YEARS} at most."
        )
    if not catch.catch_mt.any():
        raise DataError("The catch is 0 in every year, so there is no fishing to assess. Check the input catch.")


def _fox_from(year: int | None, years: pd.Series) -> int | None:
    first, latest = int(years.min()), int(years.max()) - fox.FEWEST_YEARS
    if year is not None and not first <= year <= latest:
        raise DataError(f"fox_first_year = {year} does not suit the catch. Choose a year from {first} to {latest}.")
    return None if year is None else year - first


def _survey(settings: SurveySettings, rows: pd.DataFrame, first_year: int) -> Survey:
    used = rows[rows.reason.isna()]
    if used.empty:
        reasons = "; ".join(f"{n} {reason}" for reason, n in rows.reason.value_counts().items())
        fix = "Give the survey a cv, or the series a column cv." if "no CV" in reasons else "Check its index."
        raise DataError(f'The survey "{settings.name}" has no year to use. Left out: {reasons or "no rows"}. {fix}')
    survey = Survey(
        name=settings.name,
        sees=settings.sees,
        timing=settings.timing,
        at=used.year.to_numpy(int) - first_year,
        ln_index=np.log(used.value.to_numpy(float)),
        sd=lognormal_sd(used.cv.to_numpy(float)),
        covariates={name: used.year.between(*years).to_numpy(float) for name, years in settings.covariates.items()},
        weight=settings.weight,
        q=settings.fixed_q,
    )
    if survey.covariates and np.linalg.matrix_rank(survey.design) < survey.design.shape[1]:
        raise DataError(
            f'The survey "{survey.name}" ({year_ranges(used.year)}) cannot estimate its covariates '
            f"({listed(survey.covariates)}). Each must cover some of its years, and some year must be left to set q. "
            "Change their years, or remove one."
        )
    return survey


def _biology(run: Run, settings: Settings) -> Biology:
    [growth] = run.rows("biology")
    rho, j = growth["rho"], growth["j"]
    if growth["curves"] > 1:
        raise DataError(
            f'growth holds {growth["curves"]} curves. Choose one: growth = "SELECT * FROM NAME.parameters WHERE ...".'
        )
    if rho is None or j is None:
        raise DataError(
            'growth has no estimate of rho and j. Add "schnute" to the models of the growth analysis and see that it '
            "converges, or give growth = { k = ..., j = ... }."
        )
    if not (0 < rho < 1 and j < 1):
        raise DataError(
            f"growth gives rho = {rho:.3g} and j = {j:.3g}, but rho must lie between 0 and 1, and j below 1. "
            "Check the curve of the growth analysis, or give growth = { k = ..., j = ... }."
        )
    return Biology(settings.natural_mortality, rho, j)
