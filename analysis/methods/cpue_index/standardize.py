"""Standardizes one group's records: chooses the models, and makes the index from them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from fishhouse.analysis.fitting.design import Codes, FitError
from fishhouse.analysis.fitting.families import BINOMIAL, LOGNORMAL, POSITIVE
from fishhouse.analysis.fitting.splines import Curve
from fishhouse.analysis.methods.cpue_index import delta
from fishhouse.analysis.methods.cpue_index.count_means import mean_counts
from fishhouse.analysis.methods.cpue_index.count_models import CountComponent, CountModel
from fishhouse.analysis.methods.cpue_index.models import YEAR, Component, Model, Term, formula, random_name
from fishhouse.analysis.methods.cpue_index.selection import Search, Trial
from fishhouse.analysis.methods.cpue_index.settings import Settings
from fishhouse.analysis.methods.cpue_index.year_means import least_squares_means


@dataclass(frozen=True)
class Part:
    """One component's search and result. Without a `model`, `failure` says why and the estimate is NaN.

    `dropped` are the terms that others made redundant, and `margins` is how the year's mean weights the levels.
    """

    name: str
    component: Component
    terms: list[Term]
    random: list[Term] = field(default_factory=list)
    zero: list[Term] = field(default_factory=list)
    trials: list[Trial] = field(default_factory=list)
    dropped: list[Term] = field(default_factory=list)
    model: Model | None = None
    margins: str | None = None
    failure: str = ""
    found: delta.Estimate | None = None

    @property
    def estimate(self) -> delta.Estimate:
        nothing = np.full(len(self.component.levels["year"]), np.nan)
        return self.found or delta.Estimate(nothing, nothing)

    @property
    def formula(self) -> str:
        return " + ".join([formula(self.terms), *map(random_name, self.random)])


@dataclass(frozen=True)
class Standardized:
    """The parts are "binomial" and "positive", or "count" alone."""

    years: pd.Index
    candidates: list[str]
    parts: dict[str, Part]
    correlation: float

    @property
    def index(self) -> delta.Estimate:
        return _combined({name: part.estimate for name, part in self.parts.items()}, np.nan_to_num(self.correlation))


def standardize(trips: pd.DataFrame, factors: Sequence[str], settings: Settings) -> Standardized:
    """`trips` has `cpue`, `effort` and the models' columns. Year is a factor, and each level has a positive record."""
    candidates = [*factors, *settings.covariates]
    terms: list[Term] = [(name,) for name in candidates]
    parts = {name: _part(name, own, terms, settings) for name, own in _components(trips, candidates, settings)}
    rho = 0.0
    if settings.variance == "correlated":
        rho = delta.correlation(parts["positive"].estimate, parts["binomial"].estimate)
    return Standardized(next(iter(parts.values())).component.levels["year"], candidates, parts, rho)


def index_by_step(result: Standardized, settings: Settings) -> Iterator[tuple[str, delta.Estimate]]:
    """The index with year alone, and as each term joins whichever of the final models have it. Random ones are last."""
    parts = list(result.parts.values())
    fixed = sorted(dict.fromkeys([YEAR, *(term for part in parts[::-1] for term in part.terms + part.zero)]), key=len)
    steps = [(formula([term]), fixed[:added], list[Term]()) for added, term in enumerate(fixed, start=1)]
    steps += [
        (random_name(term), fixed, parts[0].random[:added]) for added, term in enumerate(parts[0].random, start=1)
    ]
    fitted = {(part.name, len(part.terms), len(part.zero), len(part.random)): part.estimate for part in parts}
    for name, so_far, random in steps:
        estimates = {}
        for part in parts:
            terms, zero = ([term for term in so_far if term in own] for own in (part.terms, part.zero))
            if (key := (part.name, len(terms), len(zero), len(random))) not in fitted:
                fitted[key] = _fitted(Part(part.name, part.component, terms, random, zero), settings).estimate
            estimates[part.name] = fitted[key]
        yield name, _combined(estimates)


def _combined(estimates: dict[str, delta.Estimate], rho: float = 0) -> delta.Estimate:
    return estimates.get("count") or delta.product(estimates["positive"], estimates["binomial"], rho)


def _components(trips: pd.DataFrame, candidates: list[str], settings: Settings) -> Iterator[tuple[str, Component]]:
    codes: dict[str, Codes] = {}
    levels: dict[str, pd.Index] = {}
    for name in dict.fromkeys([*candidates, *settings.common_columns]):
        column = trips[name].astype(float) if name in settings.covariates else trips[name]
        codes[name], levels[name] = pd.factorize(column, sort=True)
    curves = {name: Curve(trips[name].to_numpy(float), df) for name, df in settings.covariates.items()}
    cpue, effort = trips["cpue"].to_numpy(), trips["effort"].to_numpy()
    if settings.distribution != "delta":
        full, zero = ([(name,) for name in names] for names in (candidates, settings.zero_columns))
        yield "count", CountComponent(codes, levels, cpue, effort, curves, full, zero)
        return
    yield "binomial", Component(BINOMIAL, codes, levels, cpue, effort, curves)
    caught = np.flatnonzero(cpue > 0)
    codes, levels = {name: code[caught] for name, code in codes.items()}, dict(levels)
    for name in settings.common_columns:  # not all of their levels need have a positive record
        codes[name], present = pd.factorize(codes[name], sort=True)
        levels[name] = levels[name][present]
    yield "positive", Component(POSITIVE[settings.positive], codes, levels, cpue[caught], effort[caught], curves)


def _part(name: str, component: Component, candidates: list[Term], settings: Settings) -> Part:
    search = Search(component.score, component.chisq, settings.min_reduction_pct, settings.alpha)
    part = Part(name, component, [], settings.random_terms)
    try:
        if isinstance(component, CountComponent) and component.zero:
            needless = Model(component, component.zero).redundant()
            component.zero = part.zero[:] = [term for term in component.zero if term not in needless]
        part = replace(part, dropped=_select(search, component, candidates, settings))
    except FitError as error:
        return replace(part, terms=list(dict.fromkeys([*search.terms, YEAR])), trials=search.trials, failure=str(error))
    return _fitted(replace(part, terms=search.terms, trials=search.trials), settings)


def _select(search: Search, component: Component, candidates: list[Term], settings: Settings) -> list[Term]:
    """Run the search, and return the terms that it kept but that others made redundant."""
    if settings.selection == "aic":
        search.backward(candidates, component.aic)
    else:
        (search.forward if settings.selection == "stepwise" else search.add_all)(candidates)
    dropped = Model(component, search.terms).redundant()
    search.terms = [term for term in search.terms if term not in dropped]
    if settings.interactions:
        random = [set(term) for term in settings.random_terms if "year" not in term]
        pairs = search.interactions([term for term in candidates if term[0] not in settings.covariates])
        search.forward([pair for pair in pairs if set(pair) not in random])
    return dropped


def _fitted(part: Part, settings: Settings) -> Part:
    try:
        if isinstance(part.component, CountComponent):
            counts = CountModel(part.component, part.terms, part.zero)
            found, margins = mean_counts(counts)
            return replace(part, model=counts, margins=margins, found=found)
        return _delta_part(part, settings)
    except FitError as error:
        return replace(part, failure=str(error))


def _delta_part(part: Part, settings: Settings) -> Part:
    own, is_binomial = part.component, part.component.family is BINOMIAL
    model = Model(own, part.terms, part.random, firth=is_binomial and settings.penalty == "firth")
    means = least_squares_means(model, "equal" if is_binomial else settings.margins)
    if is_binomial:
        all_positive = np.bincount(own.codes["year"], 1 - own.y) == 0
        found = delta.probability(means.mean, means.variance, all_positive & (not model.firth))
    elif own.family is LOGNORMAL:
        found = delta.lognormal_rate(means.mean, means.variance, model.score.dispersion, model.score.df)
    else:
        found = delta.log_link_rate(means.mean, means.variance)
    return replace(part, model=model, margins=means.margins, found=found)
