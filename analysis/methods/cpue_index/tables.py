"""One group's fits as the rows of the tables that sql/cpue_index/dictionary.toml declares."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.special import ndtr

from fishhouse.analysis.fitting.design import FitError, Floats
from fishhouse.analysis.fitting.mixed import MixedFit
from fishhouse.analysis.methods.cpue_index import effects
from fishhouse.analysis.methods.cpue_index.count_models import CountModel
from fishhouse.analysis.methods.cpue_index.delta import lognormal_limits
from fishhouse.analysis.methods.cpue_index.models import formula
from fishhouse.analysis.methods.cpue_index.selection import DROPPED, ENTERED
from fishhouse.analysis.methods.cpue_index.settings import Settings
from fishhouse.analysis.methods.cpue_index.standardize import Part, Standardized, index_by_step

NORMAL_QUANTILES = np.arange(-35, 36) / 10
FEWEST_BEYOND = 3  # a quantile with fewer trips beyond it would be little but one trip's residual
LAST_CLASS_SHARE = 0.01
UNFITTED = dict.fromkeys(["df", "deviance", "explained_pct", "dispersion", "aic", "theta"], np.nan) | {"margins": None}

Row = dict[str, object]


def group_tables(
    result: Standardized, trips: pd.DataFrame, settings: Settings, random: np.random.Generator
) -> dict[str, pd.DataFrame]:
    fits, parts = _trip_fits(result, trips, random), result.parts.values()
    return {
        "steps": pd.DataFrame([row for part in parts for row in _steps(part)]),
        "models": pd.DataFrame([row for part in parts for row in _models(part)]),
        "random": pd.DataFrame([row for part in parts for row in _random(part)]),
        "estimates": _estimates(result),
        "step_estimates": _step_estimates(result, settings),
        "year_influences": effects.influences(result),
        "effects": effects.curves(result),
        "trip_fits": fits,
        "residual_quantiles": _quantiles(fits.residual.dropna().to_numpy()),
        "expected_counts": pd.DataFrame([row for part in parts for row in _expected_counts(part)]),
    }


def _steps(part: Part) -> list[Row]:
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
            "chosen": trial.outcome in (ENTERED, DROPPED),
            "deviance_per_df": trial.score.deviance_per_df if trial.score else np.nan,
            "log_likelihood": part.component.log_likelihood(trial.score) if trial.score else np.nan,
            "outcome": trial.outcome,
            "aic": part.component.aic(trial.score) if trial.score else np.nan,
        }
        for trial in part.trials
    ]


def _models(part: Part) -> Iterator[Row]:
    row: Row = {"component": part.name, "formula": part.formula, **UNFITTED}
    if model := part.model:
        row |= vars(model.score) | {
            "explained_pct": _explained_pct(part, model.score.deviance),
            "margins": part.margins,
        }
        row["aic"] = np.nan if part.random else part.component.aic(model.score)
        row["theta"] = model.whole.theta if isinstance(model, CountModel) else np.nan
    yield row
    if part.zero:
        yield {"component": "zero", "formula": formula(part.zero), **UNFITTED}


def _explained_pct(part: Part, deviance: float) -> float:
    """Not for a count model, whose theta changes with its terms and takes up what they leave."""
    try:
        empty = 0 if part.name == "count" else part.component.score([]).deviance
    except FitError:
        empty = 0
    return 100 * (1 - deviance / empty) if empty else np.nan


def _random(part: Part) -> Iterator[Row]:
    fit = part.model.fit if part.model else None
    for position, term in enumerate(part.random):
        sd = fit.sd[position] if isinstance(fit, MixedFit) else np.nan
        yield {"component": part.name, "term": formula([term]), "sd": sd}


def _estimates(result: Standardized) -> pd.DataFrame:
    index = result.index
    lower, upper = lognormal_limits(index.value, index.cv)
    parts = {name: part.estimate.value for name, part in result.parts.items()}
    own = {"probability": parts.get("binomial", np.nan), "positive_cpue": parts.get("positive", np.nan)}
    whole = {"standardized_cpue": index.value, "cv": index.cv, "lower_cpue": lower, "upper_cpue": upper}
    return pd.DataFrame({"year": result.years, **own, **whole})


def _step_estimates(result: Standardized, settings: Settings) -> pd.DataFrame:
    rows = [
        {"position": position, "factor": factor, "year": year, "standardized_cpue": value}
        for position, (factor, index) in enumerate(index_by_step(result, settings), start=1)
        for year, value in zip(result.years, index.value, strict=True)
    ]
    return pd.DataFrame(rows)


def _trip_fits(result: Standardized, trips: pd.DataFrame, random: np.random.Generator) -> pd.DataFrame:
    probability, rate, count, residual = np.full((4, len(trips)), np.nan)
    models = {name: part.model for name, part in result.parts.items()}
    if model := models.get("binomial"):
        probability = model.fit.fitted[model.cell]
    if model := models.get("positive"):
        caught = trips["cpue"].to_numpy() > 0
        rate[caught], residual[caught] = np.exp(model.fit.eta)[model.cell], model.residuals()
    if isinstance(model := models.get("count"), CountModel):
        probability, count = 1 - model.whole.up_to(0), (1 - model.whole.excess) * model.whole.mean
        residual = model.quantile_residuals(random)
    fits = {"probability": probability, "positive_cpue": rate, "expected_count": count, "residual": residual}
    return pd.DataFrame({"trip_number": trips["trip_number"].to_numpy(), **fits})


def _quantiles(residuals: Floats) -> pd.DataFrame:
    normal = NORMAL_QUANTILES[len(residuals) * ndtr(-np.abs(NORMAL_QUANTILES)) >= FEWEST_BEYOND]
    found = np.quantile(np.sort(residuals), ndtr(normal)) if len(normal) else normal
    return pd.DataFrame({"normal_quantile": normal, "residual": found})


def _expected_counts(part: Part) -> Iterator[Row]:
    """Classes of 0, 1, 2, 3 to 4, 5 to 8 and so on. The last is open, so that it tells no one's greatest catch."""
    if not isinstance(model := part.model, CountModel):
        return
    counts, least, below = model.component.counts, 0, 0.0
    while True:
        most = max(2 * least - 2, least)
        is_last = least > 0 and (counts > most).sum() < max(FEWEST_BEYOND, LAST_CLASS_SHARE * len(counts))
        through = len(counts) if is_last else model.whole.up_to(most).sum()
        yield {"least_count": least, "most_count": np.nan if is_last else most, "expected": through - below}
        if is_last:
            return
        least, below = most + 1, through
