"""Why a fit failed, and what a reader of one that converged should be warned of."""

import numpy as np
import pandas as pd

from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.delay_difference.parameters import curve_limit
from fishhouse.analysis.methods.delay_difference.population.fit import EXHAUSTING_F, START_SIZES, Failure, Fit
from fishhouse.analysis.methods.delay_difference.settings import Settings
from fishhouse.common.phrases import counted, label, listed, year_ranges

SET_SCALE = 'Fix a survey\'s q, or add a survey of kind "biomass" or "survival", to set the scale.'
WRONG_SCALE = "Check any fixed q, and that the catch and any absolute biomass are in metric tons."
NO_SCALE = f"If it is right, the surveys may not show how large the stock is. {SET_SCALE} Or lower recruitment_sd."
HIGH_RMS, HIGH_CV, HIGH_RHO = 1.5, 1.0, 0.2
PROFILED = {"natural_mortality": "natural mortality", "catch_cv": "a catch CV", "q": "q"}
RHO_OF = {"spawning_biomass_mt": "spawning biomass", "f": "fishing mortality"}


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
        run.warn(
            f"The survey {survey} is zero in {year_ranges(zeros.year)}. A lognormal model cannot use a zero, and "
            "leaving it out may make the stock look larger then."
        )
    for survey in fit.model.fitted_surveys:
        if len(survey.at) <= survey.design.shape[1]:
            run.warn(f"The survey {survey.name} has only enough years to set its own q, and does not inform the fit.")
    surveyed = max(survey.at.max() for survey in fit.model.fitted_surveys)
    if len(unseen := annual.year[surveyed + 1 :]):
        run.warn(f"No fitted survey covers {year_ranges(unseen)}, so the status rests on expected recruitment.")
    elif not any(s.sees in ("recruits", "all") and s.at.max() == surveyed for s in fit.model.fitted_surveys):
        run.warn(f"No fitted survey sees the recruits of {annual.year.max()}, so they are near the expected value.")


def _warn_of_fit(run: Run, fit: Fit, annual: pd.DataFrame) -> None:
    if fit.other_minimum is not None:
        run.warn(
            f"The objective has more than one minimum. The lowest found, {fit.objective:.2f}, is reported; another "
            f"start ended at {fit.other_minimum:.2f}."
        )
    elif fit.starts_agreeing == 1:
        run.warn(f"Only one of {len(START_SIZES)} starts converged, so there may be a lower minimum.")
    terms = run.frame("likelihood").dropna(subset="survey")
    if len(loose := terms[terms.rms * np.sqrt(terms.weight) > HIGH_RMS]):
        run.warn(
            f"The residuals of {listed(loose.survey)} are over {HIGH_RMS} times as large as their CVs imply. "
            "Standard errors, and limits that do not come from the bootstrap, take the CVs as given and are too small."
        )
    if len(years := annual.year[annual.f > EXHAUSTING_F]):
        run.warn(f"F exceeds {EXHAUSTING_F} in {year_ranges(years)}: the catch takes nearly all of the stock.")
    if run.frame("estimates").query("quantity == 'average_biomass_mt'").cv.iloc[-1] > HIGH_CV:
        run.warn(f"The last year's biomass has a CV above {HIGH_CV:g}: its size is barely determined. {SET_SCALE}")
    if limit := curve_limit(fit):
        shape = {"constant": "does not rise with", "proportional": "is proportional to"}[limit]
        run.warn(f"The Beverton-Holt curve ran to a limit: expected recruitment {shape} spawning biomass.")


def _warn_of_reference_points(run: Run, annual: pd.DataFrame) -> None:
    [reference] = run.rows("reference")
    fitted = annual.average_biomass_mt[annual.year.between(reference["first_year"], reference["last_year"])]
    if reference["bmsy_mt"] is None:
        run.warn("The Fox curve has no maximum, so there is no MSY, Bmsy or Fmsy, and status is unknown.")
    elif not fitted.min() <= reference["bmsy_mt"] <= fitted.max():
        side = "below" if reference["bmsy_mt"] < fitted.min() else "above"
        run.warn(f"Bmsy lies {side} every biomass that the Fox curve was fitted to: it is an extrapolation.")


def _warn_of_bootstrap(run: Run, settings: Settings) -> None:
    if not settings.bootstrap:
        return
    replicates, estimates = run.frame("bootstrap"), run.frame("estimates")
    total = counted(settings.bootstrap, "bootstrap replicate")
    if failed := (~replicates.converged).sum():
        run.warn(
            f"{failed:,} of {total} did not converge and are left out. Such replicates tend to be the extreme ones, so "
            "the limits may be too narrow."
        )
    if (flat := (replicates.converged & replicates.bmsy_mt.isna()).sum()) and "bmsy_mt" in set(estimates.quantity):
        run.warn(f"The Fox curve has no maximum in {flat:,} of {total}. They are left out of the limits of status.")
    if (estimates.limits_from != "bootstrap").any():
        which = "the reference points and status" if (estimates.limits_from == "bootstrap").any() else "all estimates"
        run.warn(f"Too few bootstrap replicates are usable, so the limits of {which} come from the delta method.")


def _warn_of_comparisons(run: Run) -> None:
    failed = run.frame("profile_runs").dropna(subset="failure").fillna({"survey": ""})
    for (profile, survey, failure), runs in failed.groupby(["profile", "survey", "failure"]):
        which = "without covariates"
        if profile in PROFILED:
            which = f"with {PROFILED[profile]}{survey and f' for {survey}'} of {listed(map(label, runs.value))}"
        run.warn(f"The model did not converge {which}: {failure}.")
    rho = run.frame("mohns_rho")
    if len(large := rho[rho.quantity.isin(RHO_OF) & (rho.rho.abs() > HIGH_RHO)]):
        run.warn(
            f"Mohn's rho is beyond ±{HIGH_RHO} for {listed(large.quantity.map(RHO_OF))}: estimates for the last year "
            "have tended to be revised in one direction as years were added."
        )
