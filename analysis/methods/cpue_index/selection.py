"""Selection of terms: forward by deviance per degree of freedom, as in Brown's SEDAR9-DW6, or backward by AIC."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import combinations

import numpy as np
from scipy.special import chdtrc

from fishhouse.analysis.fitting.design import FitError
from fishhouse.analysis.methods.cpue_index.models import YEAR, Score, Term

ENTERED, WOULD_ENTER, ALIASED = "entered", "would enter", "adds no degree of freedom"
DROPPED = "dropped"
AIC_TIE = 1e-6


@dataclass
class Trial:
    """A term added, or in a backward search taken out, at a step. The model so far has no term.

    `score` is that of the model after the change, or None if it had no fit. The tests are of what the term is worth.
    """

    step: int
    term: Term
    score: Score | None
    pct_reduction: float = np.nan
    chisq: float = np.nan
    p: float = np.nan
    outcome: str | None = None


@dataclass
class Search:
    """`score` fits a model and `chisq` compares two. `terms` is the model so far."""

    score: Callable[[Sequence[Term]], Score]
    chisq: Callable[[Score, Score], float]
    min_reduction_pct: float
    alpha: float
    terms: list[Term] = field(default_factory=list)
    trials: list[Trial] = field(default_factory=list)

    def forward(self, candidates: Sequence[Term]) -> None:
        """Add the best candidate for as long as it passes both tests, and then year if it was not chosen.

        An interaction with year is marked but stays out, since there would be no one index with it.
        """
        remaining = list(candidates)
        while remaining and (best := self._best(self._step(remaining))):
            remaining.remove(best.term)
            self._enter(best)
        if YEAR not in self.terms:
            self.terms.append(YEAR)

    def add_all(self, candidates: Sequence[Term]) -> None:
        """Add every candidate in turn, whatever the tests say."""
        for term in candidates:
            [trial] = self._step([term])
            self.terms.append(term)
            trial.outcome = trial.outcome or ENTERED

    def backward(self, candidates: Sequence[Term], aic: Callable[[Score], float]) -> None:
        """From the model with every candidate, drop the term whose loss lowers AIC most, until none does."""
        self.terms = list(candidates)
        while removable := [term for term in self.terms if term != YEAR]:
            step, base = self._next_step(), self.score(self.terms)
            trials = [self._try_without(step, term, base) for term in removable]
            self.trials += [Trial(step, (), base), *trials]
            fitted = [(aic(trial.score), trial) for trial in trials if trial.score]
            better = [pair for pair in fitted if pair[0] < aic(base) - AIC_TIE]
            if not better:
                return
            _, best = min(better, key=lambda pair: round(pair[0], 6))
            best.outcome = DROPPED
            self.terms.remove(best.term)

    def interactions(self, factors: Sequence[Term]) -> list[Term]:
        """Each pair of the model's factors, and year with every candidate: opposed trends can hide a main effect."""
        pairs = combinations([term for term in self.terms if term != YEAR and term in factors], 2)
        return [a + b for a, b in pairs] + [YEAR + factor for factor in factors if factor != YEAR]

    def _enter(self, trial: Trial) -> None:
        trial.outcome = ENTERED
        self.terms.append(trial.term)

    def _next_step(self) -> int:
        return self.trials[-1].step + 1 if self.trials else 1

    def _step(self, candidates: Sequence[Term]) -> list[Trial]:
        step, base = self._next_step(), self.score(self.terms)
        trials = [self._try(step, term, base) for term in candidates]
        self.trials += [Trial(step, (), base), *trials]
        return trials

    def _try(self, step: int, term: Term, base: Score) -> Trial:
        try:
            score = self.score([*self.terms, term])
        except FitError as error:
            return Trial(step, term, None, outcome=str(error))
        if score.df == base.df:
            return Trial(step, term, base, 0, 0, outcome=ALIASED)
        trial = Trial(step, term, score, *self._worth(base, score))
        if _with_year(term) and self._passes(trial):
            trial.outcome = WOULD_ENTER
        return trial

    def _try_without(self, step: int, term: Term, base: Score) -> Trial:
        try:
            score = self.score([other for other in self.terms if other != term])
        except FitError as error:
            return Trial(step, term, None, outcome=str(error))
        if score.df == base.df:
            return Trial(step, term, base, 0, 0, outcome=ALIASED)
        return Trial(step, term, score, *self._worth(score, base))

    def _worth(self, smaller: Score, larger: Score) -> tuple[float, float, float]:
        """The fall in deviance per degree of freedom (%), chi-squared and its probability."""
        reduction = 100 * (1 - larger.deviance_per_df / smaller.deviance_per_df) if smaller.deviance else np.nan
        chisq = self.chisq(smaller, larger)
        return reduction, chisq, float(chdtrc(smaller.df - larger.df, chisq))

    def _best(self, trials: Sequence[Trial]) -> Trial | None:
        """The greatest reduction, if it passes. Of two that tie, the one named first."""
        tested = [
            trial for trial in trials if np.isfinite(trial.p + trial.pct_reduction) and not _with_year(trial.term)
        ]
        best = max(tested, key=lambda trial: round(trial.pct_reduction, 8), default=None)
        return best if best and self._passes(best) else None

    def _passes(self, trial: Trial) -> bool:
        return trial.pct_reduction >= self.min_reduction_pct and trial.p < self.alpha


def _with_year(term: Term) -> bool:
    return len(term) > 1 and "year" in term
