"""How well a fit matches each of its series: the rows of the tables `likelihood` and `residuals`."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from fishhouse.analysis.methods.delay_difference.parameters import Row
from fishhouse.analysis.methods.delay_difference.population.dynamics import Array
from fishhouse.analysis.methods.delay_difference.population.fit import Fit
from fishhouse.analysis.methods.delay_difference.population.model import HELD_Q, HELD_Q_WEIGHT, TOTAL


def likelihood_rows(fit: Fit) -> Iterator[Row]:
    """The terms of the objective in order, then their total."""
    terms = []
    for survey in fit.model.surveys:
        ln_ratio = survey.ln_ratio(fit.stock)[:, 0]
        term = _term(f"survey {survey.name}", survey.standardizer @ ln_ratio, survey.weight)
        terms.append(term | {"survey": survey.name, "q": survey.q or np.exp(survey.estimator[0] @ ln_ratio)})
    for name, residuals in fit.model.penalties(fit.theta, fit.stock).items():
        weight = HELD_Q_WEIGHT if name == HELD_Q else 1
        terms.append(_term(name, residuals / np.sqrt(weight), weight))
    terms.append({"component": TOTAL, "value": fit.objective})
    return (term | {"position": position} for position, term in enumerate(terms, start=1))


def residual_rows(fit: Fit, first_year: int) -> pd.DataFrame:
    frames = []
    for survey in fit.model.surveys:
        ln_ratio = survey.ln_ratio(fit.stock)[:, 0]
        standardized = survey.standardizer @ ln_ratio
        columns = {
            "survey": survey.name,
            "year": first_year + survey.at,
            "predicted": np.exp(survey.ln_index - standardized * survey.sd),
            "residual": standardized * survey.sd,
            "standardized": standardized,
            "q": (survey.q or 1) * np.exp(survey.design @ survey.estimator @ ln_ratio),
        }
        frames.append(pd.DataFrame(columns))
    return pd.concat(frames)


def _term(component: str, residuals: Array, weight: float) -> Row:
    squares = float((residuals**2).sum())
    return {
        "component": component,
        "value": weight * squares / 2,
        "weight": weight,
        "unweighted": squares / 2,
        "observations": len(residuals),
        "rms": np.sqrt(squares / len(residuals)),
    }
