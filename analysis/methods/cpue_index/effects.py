"""What a fitted model says of its terms other than year: their influence on each year, and each covariate's curve."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from fishhouse.analysis.fitting.design import Floats
from fishhouse.analysis.fitting.mixed import MixedFit
from fishhouse.analysis.methods.cpue_index.count_models import CountModel
from fishhouse.analysis.methods.cpue_index.models import YEAR, Model, Term, formula, random_name
from fishhouse.analysis.methods.cpue_index.standardize import Standardized

CURVE_POINTS = 41
CURVE_ENDS = (0.01, 0.99)  # the least and greatest values are single records


def influence(model: Model, term: Term) -> Floats:
    """Bentley et al.'s (2012) influence: exp of the term's mean effect in each year less its mean over all trips."""
    position, year = model.terms.index(term), model.terms.index(YEAR)
    totals, trips = model.design.table(year, position, model.fitted_trips), _trips_by_year(model)
    contrasts = np.zeros((len(totals), model.design.width))
    contrasts[:, model.design.columns[position]] = _against_all_years(totals, trips)
    return np.where(trips > 0, np.exp(model.fit.estimate(contrasts)), np.nan)


def influences(result: Standardized) -> pd.DataFrame:
    """`on_index` is the same influence as a multiple of the catch rate, so that the components' can be multiplied."""
    rows = []
    for name, model, chance in _models(result):
        for factor, values in _influences(model):
            odds = 1 / values if name == "zero" else values
            on_index = odds / (1 - chance + chance * odds)
            each = zip(result.years, values, on_index, strict=True)
            rows += [(name, factor, *row) for row in each]
    return pd.DataFrame(rows, columns=["component", "factor", "year", "influence", "on_index"])


def curves(result: Standardized) -> pd.DataFrame:
    """Each covariate's multiplier of the rate or the odds, against that of the average record, within 2 SE."""
    found = []
    for name, model, _ in _models(result):
        own, records = model.component, model.fitted_trips
        for position, (factor, *_) in enumerate(model.terms):
            if factor in own.curves and records.any():
                low, high = np.quantile(own.levels[factor].to_numpy()[own.codes[factor]], CURVE_ENDS)
                values, contrasts = np.linspace(low, high, CURVE_POINTS), np.zeros((CURVE_POINTS, model.design.width))
                average = records @ model.design.codes[position] / records.sum()
                contrasts[:, model.design.columns[position]] = own.curves[factor](values) - average
                dispersion = 1 if name in ("count", "zero") else model.score.dispersion
                error = 2 * np.sqrt(np.diag(model.fit.covariance(contrasts)) * dispersion)
                with np.errstate(over="ignore"):
                    effect, lci, uci = np.exp(model.fit.estimate(contrasts) + np.outer([0, -1, 1], error))
                curve = {"covariate_value": values, "effect": effect, "lci": lci, "uci": uci}
                found.append(pd.DataFrame({"component": name, "factor": factor, **curve}))
    return pd.concat(found) if found else pd.DataFrame()


def _models(result: Standardized) -> Iterator[tuple[str, Model, float]]:
    """Each linear predictor, with the average chance of passing it if it is of odds, and else 0."""
    for name, part in result.parts.items():
        if model := part.model:
            yield name, model, float(part.component.y.mean()) if name == "binomial" else 0
        if isinstance(model, CountModel) and model.zeros:
            yield "zero", model.zeros, 1 - float(model.whole.excess.mean())


def _influences(model: Model) -> Iterator[tuple[str, Floats]]:
    with np.errstate(over="ignore"):
        found = [(formula([term]), influence(model, term)) for term in model.terms if term != YEAR]
    yield from found
    if isinstance(fit := model.fit, MixedFit):
        year, trips = model.design.codes[model.terms.index(YEAR)], _trips_by_year(model)
        for position, term in enumerate(model.random):
            totals = np.bincount(year, model.fitted_trips * fit.random.effect(position, fit.intercepts))
            yield (
                random_name(term),
                np.where(trips > 0, np.exp(_against_all_years(totals[:, None], trips)[:, 0]), np.nan),
            )


def _trips_by_year(model: Model) -> Floats:
    return np.asarray(np.bincount(model.design.codes[model.terms.index(YEAR)], model.fitted_trips), float)


def _against_all_years(totals: np.ndarray, trips: Floats) -> Floats:
    return totals / trips[:, None].clip(1) - totals.sum(axis=0) / max(trips.sum(), 1)
