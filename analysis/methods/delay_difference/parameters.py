"""The parameters of a fit with their standard errors, as rows of the table `parameters`."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from fishhouse.analysis.methods.delay_difference.population.dynamics import Array
from fishhouse.analysis.methods.delay_difference.population.fit import Fit
from fishhouse.analysis.methods.delay_difference.population.model import Model
from fishhouse.analysis.methods.delay_difference.population.recruitment import curve_parameters
from fishhouse.analysis.methods.delay_difference.population.surveys import Survey
from fishhouse.analysis.methods.delay_difference.uncertainty import standard_errors

Row = dict[str, Any]
AT_LIMIT = 1e-6


def curve_limit(fit: Fit) -> str | None:
    """Which limit, if any, the Beverton-Holt curve has run to."""
    if not fit.model.beverton_holt:
        return None
    dependence = np.sin(fit.theta[0, -1]) ** 2
    return "constant" if dependence < AT_LIMIT else "proportional" if dependence > 1 - AT_LIMIT else None


def parameter_rows(fit: Fit, first_year: int) -> Iterator[Row]:
    for survey in fit.model.surveys:
        yield from _catchability(fit, survey)
    at_fit, near_fit = (_stock_parameters(fit.model, theta, curve_limit(fit)) for theta in (fit.theta, fit.near))
    for name, (start, values) in at_fit.items():
        errors = standard_errors(fit, near_fit[name][1])
        for row, (estimate, se) in enumerate(zip(values[:, 0], errors, strict=True)):
            year = None if start is None else first_year + start + row
            yield {"parameter": name, "year": year, "estimate": estimate, "se": se, "cv": se / estimate}


def _stock_parameters(model: Model, theta: Array, limit: str | None) -> dict[str, tuple[int | None, Array]]:
    """By name: the year of the first row (from 0) if the parameter has years, and its rows."""
    ln_sizes = theta.T[: model.years]
    mean = np.exp(ln_sizes[1:].mean(axis=0, keepdims=True))
    found: dict[str, tuple[int | None, Array]] = {
        "first_biomass_mt": (0, np.exp(ln_sizes[:1])),
        "recruitment_mt": (1, np.exp(ln_sizes[1:])),
        "mean_recruitment_mt": (None, mean),
        "unfished_biomass_mt": (None, mean * model.biology.unfished_per_recruit),
    }
    if model.catch_cv:
        found["catch_multiplier"] = (0, np.exp(model.catch_errors(theta)))
    if model.beverton_holt:
        asymptote, half = curve_parameters(model.ln_spawners(model.stock(theta)), ln_sizes[1:], theta[:, -1])
        found["asymptotic_recruitment_mt"] = (None, asymptote[None] * (np.nan if limit == "proportional" else 1))
        found["half_saturation_mt"] = (None, half[None] * (np.nan if limit else 1))
    return found


def _catchability(fit: Fit, survey: Survey) -> Iterator[Row]:
    """These have a closed form. Their variance is that of the regression, plus what the stock's passes on to them."""
    effects = list(survey.estimator @ survey.ln_ratio(fit.stock)[:, 0])
    passed_on = standard_errors(fit, survey.estimator @ survey.ln_ratio(fit.near_stock))
    own = ((survey.estimator * survey.sd) ** 2).sum(axis=1) / (survey.weight or 1)
    errors = list(np.sqrt(own + passed_on**2))
    q, cv = (survey.q, np.nan) if survey.q else (np.exp(effects.pop(0)), errors.pop(0))
    yield {"parameter": "q", "survey": survey.name, "estimate": q, "se": q * cv, "cv": cv}
    for name, effect, se in zip(survey.covariates, effects, errors, strict=True):
        yield {"parameter": "delta", "survey": survey.name, "covariate": name, "estimate": effect, "se": se}
