"""One component of the index, presence or positive catch rate, and its models with any choice of terms."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import permutations

import numpy as np
import pandas as pd
from scipy.special import gammaln

from fishhouse.analysis.fitting import glm, mixed
from fishhouse.analysis.fitting.design import Codes, Factors, FitError, Floats
from fishhouse.analysis.fitting.families import BINOMIAL, LOGNORMAL, POSITIVE, Family
from fishhouse.analysis.fitting.splines import Curve

Term = tuple[str, ...]
"""A factor or covariate, or factors that interact."""

YEAR: Term = ("year",)
MOST_CROSS_PRODUCTS = 30_000_000
ROUNDING = 1e-11


def formula(terms: Sequence[Term]) -> str:
    return " + ".join(":".join(term) for term in terms)


def random_name(term: Term) -> str:
    """A random term as R writes it, which tells it from a fixed one."""
    return f"(1 | {formula([term])})"


@dataclass(frozen=True)
class Score:
    """What selection needs to know of a model. `df` is residual."""

    df: int
    deviance: float
    dispersion: float = 1

    @property
    def deviance_per_df(self) -> float:
        return self.deviance / self.df if self.df else np.nan


class Component:
    """Trips to model. `codes` gives each trip's level of each factor, as a position in `levels`.

    A covariate is coded likewise, by its distinct values, and has its columns from one of the `curves`.
    """

    def __init__(
        self,
        family: Family,
        codes: Mapping[str, Codes],
        levels: Mapping[str, pd.Index],
        cpue: Floats,
        effort: Floats,
        curves: Mapping[str, Curve] | None = None,
    ) -> None:
        self.family, self.codes, self.levels, self.curves = family, codes, levels, curves or {}
        self.bases = {name: curve(levels[name].to_numpy(float)) for name, curve in self.curves.items()}
        self.trips = len(cpue)
        self.y, self.weight = family.response(cpue), family.weight(effort)
        self.least_loss = family.least_loss(self.weight, self.y)
        self._scores: dict[frozenset[Term], Score] = {}
        self._combinations: dict[frozenset[str], int] = {}

    def score(self, terms: Sequence[Term]) -> Score:
        """A factor nested in another, as season is in month, changes no fit, and so is not worth fitting."""
        factors = [term[0] for term in terms if len(term) == 1 and term[0] not in self.curves]
        nested = {(a,) for a, b in permutations(factors, 2) if self._is_coarser(a, b)}
        if (key := frozenset(terms) - nested) not in self._scores:
            self._scores[key] = self.model([term for term in terms if term in key]).score
        return self._scores[key]

    def model(self, terms: Sequence[Term]) -> "Model":
        return Model(self, terms)

    def coded(self, terms: Sequence[Term], trips: Codes) -> Factors:
        """The design of some trips. It has an intercept of its own, last, only if no term is a factor."""
        columns: list[tuple[Codes | Floats, int]] = []
        for term in terms:
            if (basis := self.bases.get(term[0])) is None:
                columns.append(self.cells(term, trips))
            else:
                columns.append((basis[self.codes[term[0]][trips]], basis.shape[1]))
        if all(term[0] in self.bases for term in terms):
            columns.append(self.cells((), trips))
        return Factors([codes for codes, _ in columns], [size for _, size in columns])

    def cells(self, factors: Sequence[str], trips: Codes | slice = slice(None)) -> tuple[Codes, int]:
        """A number for each trip's combination of levels, and how many combinations occur."""
        if len(factors) == 1:
            return self.codes[factors[0]][trips], len(self.levels[factors[0]])
        key, size = np.zeros(self.trips, np.intp)[trips], 1
        for factor in factors:
            if size * len(self.levels[factor]) > 2**62:
                key, size = pd.factorize(key)[0], self.trips
            key *= len(self.levels[factor])
            key += self.codes[factor][trips]
            size *= len(self.levels[factor])
        if size > 8 * self.trips:
            numbers, found = pd.factorize(key)
            return numbers, len(found)
        occurs, number = np.zeros(size, bool), np.empty(size, np.intp)  # far quicker, while the table is small
        occurs[key] = True
        found = np.flatnonzero(occurs)
        number[found] = np.arange(len(found))
        return number[key], len(found)

    def fixed_by_year(self, factors: Sequence[str]) -> list[str]:
        """Those that change only between years."""
        varying = (factor for factor in factors if factor != "year" and len(self.levels[factor]) > 1)
        return [factor for factor in varying if self._follows_from(factor, "year")]

    def log_likelihood(self, score: Score) -> float:
        """NaN for the gamma and Poisson models, which assume only a mean and a variance."""
        if self.family is LOGNORMAL and score.deviance > 0:
            return -self.trips / 2 * (np.log(2 * np.pi * score.deviance / self.trips) + 1)
        return -score.deviance / 2 if self.family is BINOMIAL else np.nan

    def aic(self, score: Score) -> float:
        """As R gives it. The gamma's shape is the trips over the deviance, and the Poisson has no likelihood."""
        fit, n = self.log_likelihood(score), self.trips
        if self.family is POSITIVE["gamma"] and score.deviance > 0:
            shape = n / score.deviance
            fit = n * (shape * np.log(shape) - gammaln(shape) - shape - 0.5) - np.log(self.y).sum()
        return 2 * (n - score.df + (self.family is not BINOMIAL) - fit)

    def chisq(self, base: Score, larger: Score) -> float:
        """The likelihood ratio statistic; for gamma and Poisson, the drop in deviance over the dispersion."""
        if larger.df == base.df or larger.deviance >= base.deviance:
            return 0
        if larger.dispersion == 0:
            return np.inf
        if self.family is LOGNORMAL:
            return self.trips * np.log(base.deviance / larger.deviance) if larger.df else np.nan
        return (base.deviance - larger.deviance) / larger.dispersion

    def _follows_from(self, factor: str, other: str) -> bool:
        if (pair := frozenset([factor, other])) not in self._combinations:
            self._combinations[pair] = self.cells([factor, other])[1]
        return self._combinations[pair] == len(self.levels[other])

    def _is_coarser(self, factor: str, other: str) -> bool:
        return len(self.levels[factor]) < len(self.levels[other]) and self._follows_from(factor, other)


class Model:
    """Trips alike in all of a model's factors form a cell, and the fit needs only the cells' totals.

    `terms` are those with columns in the design: an interaction holds its factors' main effects. Each of the
    `random` terms adds a normal intercept to each of its levels.
    """

    def __init__(
        self, component: Component, terms: Sequence[Term], random: Sequence[Term] = (), *, firth: bool = False
    ) -> None:
        self.component, self.random, self.firth = component, random, firth
        self.terms = [term for term in terms if not any(set(term) < set(other) for other in terms)]
        self.cell, cells = component.cells(sorted({factor for term in (*terms, *random) for factor in term}))
        self.example = np.zeros(cells, np.intp)
        self.example[self.cell] = np.arange(component.trips)
        self.design = component.coded(self.terms, self.example)

    def total(self, values: Floats) -> Floats:
        return np.asarray(np.bincount(self.cell, values), dtype=float)

    @cached_property
    def fit(self) -> glm.Fit:
        require_room(self.design)
        own = self.component
        n, t = self.total(own.weight), self.total(own.weight * own.y)
        plain = glm.fit_firth(self.design, n, t) if self.firth else glm.fit(self.design, own.family, n, t)
        if not self.random:
            return plain
        random = own.coded(self.random, self.example)
        require_room(self.design.beside(random))
        if own.family is BINOMIAL:
            return mixed.fit_binomial(plain, random)
        return mixed.fit_normal(plain, random, float(own.y @ own.y))

    @cached_property
    def fitted_trips(self) -> Floats:
        """The trips of each cell, but none in a separated one."""
        return self.total(np.ones(self.component.trips)) * ~self.fit.separated

    @cached_property
    def score(self) -> Score:
        own, df = self.component, self.component.trips - self.fit.whole.rank
        deviance = self.fit.loss - float(own.least_loss.sum())
        if deviance < ROUNDING * (own.trips + np.abs(own.least_loss).sum()):
            deviance = 0.0
        if own.family is BINOMIAL:
            return Score(df, deviance)
        if isinstance(self.fit, mixed.MixedFit):
            return Score(df, deviance, self.fit.dispersion)
        return Score(df, deviance, self._pearson(deviance) / df if df else np.nan)

    def residuals(self) -> Floats:
        """Each trip's deviance residual, in residual standard deviations."""
        own, eta = self.component, self.fit.eta[self.cell]
        if not self.score.dispersion > 0:
            return np.full(own.trips, np.nan)
        deviance = np.maximum(own.family.loss(own.weight, own.weight * own.y, eta) - own.least_loss, 0)
        return np.sign(own.y - own.family.mean(eta)) * np.sqrt(deviance / self.score.dispersion)

    def redundant(self) -> list[Term]:
        """The terms, earliest first and never year, that can go without changing the fit: season beside month."""
        require_room(self.design)
        rank, kept = self.design.rank(), list(range(len(self.terms)))
        sizes = [size for size, codes in zip(self.design.sizes, self.design.codes, strict=True) if codes.ndim == 1]
        if rank == self.design.width - len(sizes) + 1 and min(sizes) > 1:
            return []
        for position, term in enumerate(self.terms):
            others = [other for other in kept if other != position]
            if term != YEAR and self.design.only(others).rank() == rank:
                kept = others
        return [term for position, term in enumerate(self.terms) if position not in kept]

    def _pearson(self, deviance: float) -> float:
        own = self.component
        if own.family is LOGNORMAL or deviance == 0:
            return deviance
        mean = self.fit.fitted[self.cell]
        return float((own.weight * (own.y - mean) ** 2 / own.family.variance(mean)).sum())


def require_room(design: Factors) -> None:
    if design.width * (design.width - design.head) > MOST_CROSS_PRODUCTS:
        raise FitError("has too many levels to fit")
