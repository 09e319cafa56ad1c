"""One model of the count on every record: negative binomial, perhaps mixed with a model of excess zeros."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy.special import ndtri

from fishhouse.analysis.fitting.counts import CountFit, Counts, Side, fit_counts
from fishhouse.analysis.fitting.design import Codes, Floats
from fishhouse.analysis.fitting.families import BINOMIAL, POSITIVE, Family
from fishhouse.analysis.fitting.glm import Fit
from fishhouse.analysis.fitting.splines import Curve
from fishhouse.analysis.methods.cpue_index.models import Component, Model, Score, Term, require_room

RAREST = 1e-12


class CountComponent(Component):
    """The records' counts. A model has the `zero` terms for its excess zeros, whatever it has for the counts.

    Each model has its own theta. Deviances are all measured from the perfect fit at the theta of the model with every
    candidate, `full`, so that their differences are likelihood ratio statistics.
    """

    def __init__(
        self,
        codes: Mapping[str, Codes],
        levels: Mapping[str, pd.Index],
        cpue: Floats,
        effort: Floats,
        curves: Mapping[str, Curve],
        full: Sequence[Term],
        zero: Sequence[Term],
    ) -> None:
        self.counts, self.full, self.zero = np.round(cpue * effort), full, zero
        with np.errstate(divide="ignore", invalid="ignore"):  # the Poisson's perfect fit, which is not used
            super().__init__(POSITIVE["poisson"], codes, levels, cpue, effort, curves)

    def model(self, terms: Sequence[Term]) -> "CountModel":
        return CountModel(self, terms, self.zero)

    @cached_property
    def best_log_likelihood(self) -> float:
        whole = self.model(self.full).whole
        return whole.data.best_log_likelihood(whole.theta)

    def log_likelihood(self, score: Score) -> float:
        return self.best_log_likelihood - score.deviance / 2


@dataclass(frozen=True)
class _SideFit(Fit):
    """The coefficients of the counts, or of the zeros, as if they had been fitted alone."""

    spread: Callable[[Floats], Floats]

    def _covariance(self, contrasts: Floats) -> Floats:
        return self.spread(contrasts)


class CountModel(Model):
    """`fit` is the part of the `whole` that describes the counts, and `zeros` is the model of the excess zeros."""

    component: CountComponent

    def __init__(self, component: CountComponent, terms: Sequence[Term], zero: Sequence[Term]) -> None:
        super().__init__(component, terms)
        self.zeros = Model(component, zero) if zero else None

    @cached_property
    def whole(self) -> CountFit:
        own, zeros = self.component, self.zeros
        whole = fit_counts(Counts(own.counts, own.weight, _side(self), _side(zeros) if zeros else None))
        if zeros and whole.data.zero:

            def spread(contrasts: Floats) -> Floats:
                return whole.covariance(np.zeros((len(contrasts), len(whole.count))), contrasts)

            zeros.fit = _side_fit(zeros, BINOMIAL, whole.data.zero, whole.zero, spread)
        return whole

    @cached_property
    def fit(self) -> Fit:
        return _side_fit(self, self.component.family, self.whole.data.count, self.whole.count, self.whole.covariance)

    @cached_property
    def score(self) -> Score:
        """Theta takes no degree of freedom, as in R's glm.nb."""
        own, whole = self.component, self.whole
        return Score(own.trips - len(whole.at) + 1, max(2 * (own.best_log_likelihood + whole.value), 0))

    def quantile_residuals(self, random: np.random.Generator) -> Floats:
        """Dunn and Smyth's (1996) residuals, which are standard normal if the model is right."""
        counts = self.component.counts
        below, through = self.whole.up_to(counts - 1), self.whole.up_to(counts)
        return ndtri((below + random.random(len(counts)) * (through - below)).clip(RAREST, 1 - RAREST))


def _side(model: Model) -> Side:
    require_room(model.design)
    return Side(model.design.take(model.cell))


def _side_fit(model: Model, family: Family, side: Side, values: Floats, spread: Callable[[Floats], Floats]) -> Fit:
    records = model.total(np.ones(model.component.trips))
    return _SideFit(model.design, family, records, records, values, records < 0, side.span, side.span, spread)
