"""Standardizes one group's trips: chooses both models, and makes the index from them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from fishhouse.analysis.fitting.families import BINOMIAL, LOGNORMAL, POSITIVE
from fishhouse.analysis.fitting.glm import FitError
from fishhouse.analysis.methods.cpue_index import delta
from fishhouse.analysis.methods.cpue_index.models import YEAR, Component, Model, Term
from fishhouse.analysis.methods.cpue_index.selection import Search, Trial
from fishhouse.analysis.methods.cpue_index.settings import Settings
from fishhouse.analysis.methods.cpue_index.year_means import YearMeans, least_squares_means


@dataclass(frozen=True)
class Part:
    """One component's search and result. Without a `model`, `failure` says why and the estimate is NaN."""

    name: str
    component: Component
    trials: list[Trial]
    terms: list[Term]
    dropped: list[Term]
    estimate: delta.Estimate
    model: Model | None = None
    means: YearMeans | None = None
    failure: str = ""


@dataclass(frozen=True)
class Standardized:
    years: pd.Index
    binomial: Part
    positive: Part
    correlation: float
    index: delta.Estimate

    @property
    def parts(self) -> tuple[Part, Part]:
        return self.binomial, self.positive


def standardize(trips: pd.DataFrame, factors: Sequence[str], settings: Settings) -> Standardized:
    """`trips` has the factors (year is one), `cpue` and `effort`. Every level must have a positive trip."""
    coded = {factor: pd.factorize(trips[factor], sort=True) for factor in factors}
    codes, levels = ({factor: pair[which] for factor, pair in coded.items()} for which in (0, 1))
    cpue, effort = trips["cpue"].to_numpy(), trips["effort"].to_numpy()
    caught = np.flatnonzero(cpue > 0)
    on_positive_trips = {factor: code[caught] for factor, code in codes.items()}
    rates = Component(POSITIVE[settings.positive], on_positive_trips, levels, cpue[caught], effort[caught])
    binomial = _part("binomial", Component(BINOMIAL, codes, levels, cpue, effort), settings)
    positive = _part("positive", rates, settings)
    rho = delta.correlation(positive.estimate, binomial.estimate) if settings.variance == "correlated" else 0
    index = delta.product(positive.estimate, binomial.estimate, np.nan_to_num(rho))
    return Standardized(levels["year"], binomial, positive, rho, index)


def index_by_step(result: Standardized, settings: Settings) -> Iterator[tuple[Term, delta.Estimate]]:
    """The index with year alone, and as each term joins whichever of the final models have it. The last is final."""
    order = sorted(dict.fromkeys([YEAR, *result.positive.terms, *result.binomial.terms]), key=len)
    latest: dict[str, delta.Estimate] = {}
    for added, term in enumerate(order, start=1):
        for part in (part for part in result.parts if term in part.terms):
            terms = [each for each in order[:added] if each in part.terms]
            is_final = len(terms) == len(part.terms)
            latest[part.name] = part.estimate if is_final else _estimate_or_nan(part.component, terms, settings)
        yield term, delta.product(latest["positive"], latest["binomial"])


def _part(name: str, component: Component, settings: Settings) -> Part:
    search = Search(component.score, component.chisq, settings.min_reduction_pct, settings.alpha)
    dropped: list[Term] = []
    try:
        dropped = _select(search, component, settings)
        model, means, estimate = _fit(component, search.terms, settings)
    except FitError as error:
        terms = list(dict.fromkeys([*search.terms, YEAR]))
        return Part(name, component, search.trials, terms, dropped, _unknown(component), failure=str(error))
    return Part(name, component, search.trials, search.terms, dropped, estimate, model, means)


def _select(search: Search, component: Component, settings: Settings) -> list[Term]:
    """Run the search, and return the factors that entered but were made redundant."""
    factors: list[Term] = [(factor,) for factor in component.codes]
    (search.forward if settings.selection == "stepwise" else search.add_all)(factors)
    dropped = Model(component, search.terms).redundant()
    search.terms = [term for term in search.terms if term not in dropped]
    if settings.interactions:
        search.forward(search.interactions(factors))
    return dropped


def _fit(component: Component, terms: Sequence[Term], settings: Settings) -> tuple[Model, YearMeans, delta.Estimate]:
    is_binomial = component.family is BINOMIAL
    model = Model(component, terms, firth=is_binomial and settings.penalty == "firth")
    means = least_squares_means(model, "equal" if is_binomial else settings.margins)
    if is_binomial:
        all_positive = np.bincount(component.codes["year"], 1 - component.y) == 0
        return model, means, delta.probability(means.mean, means.variance, all_positive & (not model.firth))
    if component.family is LOGNORMAL:
        return model, means, delta.lognormal_rate(means.mean, means.variance, model.score.dispersion, model.score.df)
    return model, means, delta.log_link_rate(means.mean, means.variance)


def _estimate_or_nan(component: Component, terms: Sequence[Term], settings: Settings) -> delta.Estimate:
    try:
        return _fit(component, terms, settings)[2]
    except FitError:
        return _unknown(component)


def _unknown(component: Component) -> delta.Estimate:
    nothing = np.full(len(component.levels["year"]), np.nan)
    return delta.Estimate(nothing, nothing)
