"""Why a fit failed, and what a reader of one that converged should be warned of."""

from itertools import product

import numpy as np
import pandas as pd

from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.delay_difference.parameters import curve_limit
from fishhouse.analysis.methods.delay_difference.population.fit import EXHAUSTING_F, START_SIZES, Failure, Fit
from fishhouse.analysis.methods.delay_difference.settings import Settings
from fishhouse.common.phrases import label, listed

SET_SCALE = 'Fix a survey\'s q, or add a survey of kind "biomass" or "survival", to set the scale.'
WRONG_SCALE = "Check any fixed q, and that the catch and any absolute biomass are in metric tons."
NO_SCALE = f"If it is right, the surveys may not show how large the stock is. {SET_SCALE} Or lower recruitment_sd."
HIGH_RMS, HIGH_CV, HIGH_RHO = 1.5, 1.0, 0.2
PROFILED = {"natural_mortality": "natural mortality", "catch_cv": "a catch CV", "q": "q"}
RHO_OF = {"spawning_biomass_mt": "spawning biomass", "f": "fishing mortality"}
VERDICTS = {
    "overfished": {True: "the stock was overfished", False: "the stock was not overfished"},
    "overfishing": {True: "overfishing was occurring", False: "overfishing was not occurring"},
}


def explain_failure(fit: Fit, first_year: int) -> str:
    if fit.failure == Failure.EXHAUSTED:
        with np.errstate(all="ignore"):
            worst = int(np.argmax(fit.stock.f[:, 0]))
        return (
            f"The model did not converge: no F can take the catch of {first_year + worst} "
            f"({fit.model.catch[worst]:,.0f} t) from a stock as small as the surveys imply. Check that catch. "
            + (WRONG_SCALE if fit.model.has_scale else NO_SCALE)
        )
    if fit.failure == Failure.UNBOUNDED:
        return f"The model did not converge: {fit.failure}, as the surveys show no effect of the catch. {SET_SCALE}"
    return (
        f"The model did not converge from any of {len(START_SIZES)} starts: {fit.failure}. The data do not determine "
        f"every parameter. Lower recruitment_sd, first_year_sd or catch_cv, or add a survey. {SET_SCALE}"
    )


def warn_of_weaknesses(run: Run, settings: Settings, fit: Fit) -> None:
    annual = run.frame("annual")
    _warn_of_inputs(run, fit, annual)
    _warn_of_fit(run, fit, annual)
    _warn_of_reference_points(run, annual)
    _warn_of_bootstrap(run, settings)
    _warn_of_comparisons(run)


def _warn_of_inputs(run: Run, fit: Fit, annual: pd.DataFrame) -> None:
    rows = run.frame("screened_surveys")
    for survey, zeros in rows[rows.reason == "zero value"].groupby("survey"):
        run.find("zero_survey_year", years=zeros.year, survey=survey)
    for survey in fit.model.fitted_surveys:
        if len(survey.at) <= survey.design.shape[1]:
            run.find("uninformative_survey", survey=survey.name)
    surveyed = max(survey.at.max() for survey in fit.model.fitted_surveys)
    if len(unseen := annual.year[surveyed + 1 :]):
        run.find("last_years_unsurveyed", years=unseen)
    elif not any(s.sees in ("recruits", "all") and s.at.max() == surveyed for s in fit.model.fitted_surveys):
        run.find("last_recruits_unseen", years=[annual.year.max()])


def _warn_of_fit(run: Run, fit: Fit, annual: pd.DataFrame) -> None:
    if fit.other_minimum is not None:
        run.find("several_minima", best=fit.objective, other=fit.other_minimum)
    elif fit.starts_agreeing == 1:
        run.find("one_start_converged", starts=len(START_SIZES))
    terms = run.frame("likelihood").dropna(subset="survey")
    if len(loose := terms[terms.rms * np.sqrt(terms.weight) > HIGH_RMS]):
        run.find("survey_cvs_too_small", names=loose.survey, factor=HIGH_RMS)
    if len(years := annual.year[annual.f > EXHAUSTING_F]):
        run.find("exhausting_f", years=years, f=EXHAUSTING_F)
    if run.frame("estimates").query("quantity == 'average_biomass_mt'").cv.iloc[-1] > HIGH_CV:
        run.find("stock_size_undetermined", cv=HIGH_CV)
    if limit := curve_limit(fit):
        shape = {"constant": "does not rise with", "proportional": "is proportional to"}[limit]
        run.find("recruitment_curve_at_limit", shape=shape)


def _warn_of_reference_points(run: Run, annual: pd.DataFrame) -> None:
    [reference] = run.rows("reference")
    fitted = annual.average_biomass_mt[annual.year.between(reference["first_year"], reference["last_year"])]
    if reference["bmsy_mt"] is None:
        run.find("no_reference_points")
    elif not fitted.min() <= reference["bmsy_mt"] <= fitted.max():
        run.find("bmsy_extrapolated", side="below" if reference["bmsy_mt"] < fitted.min() else "above")
    windows = [window for window in run.rows("windows") if window["bmsy_mt"] is not None]
    for used, other in product(windows, windows):
        changed = [words[other[name]] for name, words in VERDICTS.items() if used[name] != other[name]]
        if used["used"] and changed:
            run.find(
                "status_turns_on_window", used=used["first_year"], other=other["first_year"], verdict=listed(changed)
            )


def _warn_of_bootstrap(run: Run, settings: Settings) -> None:
    if not settings.bootstrap:
        return
    replicates, estimates = run.frame("bootstrap"), run.frame("estimates")
    if failed := (~replicates.converged).sum():
        run.find("model_replicates_failed", n=failed, total=settings.bootstrap)
    if (flat := (replicates.converged & replicates.bmsy_mt.isna()).sum()) and "bmsy_mt" in set(estimates.quantity):
        run.find("replicates_without_maximum", n=flat, total=settings.bootstrap)
    if (estimates.limits_from != "bootstrap").any():
        which = "the reference points and status" if (estimates.limits_from == "bootstrap").any() else "all estimates"
        run.find("too_few_replicates", which=which)


def _warn_of_comparisons(run: Run) -> None:
    failed = run.frame("profile_runs").dropna(subset="failure").fillna({"survey": ""})
    for (profile, survey, failure), runs in failed.groupby(["profile", "survey", "failure"]):
        which = "without covariates"
        if profile in PROFILED:
            which = f"with {PROFILED[profile]}{survey and f' for {survey}'} of {listed(map(label, runs.value))}"
        run.find("profile_run_failed", which=which, failure=failure)
    rho = run.frame("mohns_rho")
    if len(large := rho[rho.quantity.isin(RHO_OF) & (rho.rho.abs() > HIGH_RHO)]):
        run.find("retrospective_pattern", limit=HIGH_RHO, names=large.quantity.map(RHO_OF))
