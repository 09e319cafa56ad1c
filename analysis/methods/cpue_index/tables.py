"""One group's fits as the rows of the tables that sql/cpue_index/dictionary.toml declares."""

import numpy as np
import pandas as pd
from scipy.special import ndtr

from fishhouse.analysis.methods.cpue_index.delta import lognormal_limits
from fishhouse.analysis.methods.cpue_index.models import YEAR, formula
from fishhouse.analysis.methods.cpue_index.selection import ENTERED
from fishhouse.analysis.methods.cpue_index.settings import Settings
from fishhouse.analysis.methods.cpue_index.standardize import Part, Standardized, index_by_step
from fishhouse.analysis.methods.cpue_index.year_means import influence

NORMAL_QUANTILES = np.arange(-35, 36) / 10
FEWEST_BEYOND = 3  # a quantile with fewer trips beyond it would be little but one trip's residual


def group_tables(result: Standardized, trips: pd.DataFrame, settings: Settings) -> dict[str, pd.DataFrame]:
    fits = _trip_fits(result, trips)
    return {
        "steps": pd.DataFrame([row for part in result.parts for row in _steps(part)]),
        "models": pd.DataFrame([_model(part) for part in result.parts]),
        "estimates": _estimates(result),
        "step_estimates": _step_estimates(result, settings),
        "year_influences": _influences(result),
        "trip_fits": fits,
        "residual_quantiles": _quantiles(fits.residual.dropna()),
    }


def _steps(part: Part) -> list[dict[str, object]]:
    return [
        {
            "component": part.name,
            "step": trial.step,
            "factor": formula([trial.term]) or "base",
            "df": trial.score.df if trial.score else np.nan,
            "deviance": trial.score.deviance if trial.score else np.nan,
            "pct_reduction": trial.pct_reduction,
            "chisq": trial.chisq,
            "p": trial.p,
            "chosen": trial.outcome == ENTERED,
            "deviance_per_df": trial.score.deviance_per_df if trial.score else np.nan,
            "log_likelihood": part.component.log_likelihood(trial.score) if trial.score else np.nan,
            "outcome": trial.outcome,
        }
        for trial in part.trials
    ]


def _model(part: Part) -> dict[str, object]:
    row: dict[str, object] = {"component": part.name, "formula": formula(part.terms)}
    if not (part.model and part.means):
        return row | dict.fromkeys(["df", "deviance", "explained_pct", "dispersion"], np.nan) | {"margins": None}
    score, empty = part.model.score, part.component.score([])
    explained = 100 * (1 - score.deviance / empty.deviance) if empty.deviance else np.nan
    return row | vars(score) | {"explained_pct": explained, "margins": part.means.margins}


def _estimates(result: Standardized) -> pd.DataFrame:
    index, cv = result.index.value, result.index.cv
    lower, upper = lognormal_limits(index, cv)
    parts = {"probability": result.binomial.estimate.value, "positive_cpue": result.positive.estimate.value}
    whole = {"standardized_cpue": index, "cv": cv, "lower_cpue": lower, "upper_cpue": upper}
    return pd.DataFrame({"year": result.years, **parts, **whole})


def _step_estimates(result: Standardized, settings: Settings) -> pd.DataFrame:
    rows = [
        {"position": position, "factor": formula([term]), "year": year, "standardized_cpue": value}
        for position, (term, index) in enumerate(index_by_step(result, settings), start=1)
        for year, value in zip(result.years, index.value, strict=True)
    ]
    return pd.DataFrame(rows)


def _influences(result: Standardized) -> pd.DataFrame:
    rows = [
        {"component": part.name, "factor": formula([term]), "year": year, "influence": value}
        for part in result.parts
        if part.model
        for term in part.model.terms
        if term != YEAR
        for year, value in zip(result.years, influence(part.model, term), strict=True)
    ]
    return pd.DataFrame(rows)


def _trip_fits(result: Standardized, trips: pd.DataFrame) -> pd.DataFrame:
    probability, rate, residual = np.full((3, len(trips)), np.nan)
    if model := result.binomial.model:
        probability = model.fit.fitted[model.cell]
    if model := result.positive.model:
        caught = trips["cpue"].to_numpy() > 0
        rate[caught], residual[caught] = np.exp(model.fit.eta)[model.cell], model.residuals()
    fits = {"probability": probability, "positive_cpue": rate, "residual": residual}
    return pd.DataFrame({"trip_number": trips["trip_number"].to_numpy(), **fits})


def _quantiles(residuals: pd.Series) -> pd.DataFrame:
    normal = NORMAL_QUANTILES[len(residuals) * ndtr(-np.abs(NORMAL_QUANTILES)) >= FEWEST_BEYOND]
    return pd.DataFrame({"normal_quantile": normal, "residual": residuals.quantile(ndtr(normal)).to_numpy()})
