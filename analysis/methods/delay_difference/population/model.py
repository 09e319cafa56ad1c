"""The objective: half the sum of squared, weighted residuals, with their exact derivatives.

`theta` has a row per stock. Its columns are ln of the first biomass, ln of each later recruitment, then with
`catch_cv` each year's ln(true catch / reported catch), then with Beverton-Holt the angle of the curve.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from fishhouse.analysis.methods.delay_difference.population import recruitment
from fishhouse.analysis.methods.delay_difference.population.dynamics import Array, Biology, Stock, project
from fishhouse.analysis.methods.delay_difference.population.sensitivities import Sensitivities, differentiate
from fishhouse.analysis.methods.delay_difference.population.surveys import Survey

HELD_Q_WEIGHT = 10_000
RECRUITMENT, FIRST_YEAR, CATCH, HELD_Q, TOTAL = "recruitment", "first_year", "catch", "held_q", "total"


def lognormal_sd(cv: Array | float) -> Array:
    return np.sqrt(np.log1p(np.square(cv)))


@dataclass(frozen=True)
class Model:
    """The data and assumptions of one fit. `held_q` pins the closed-form q of a survey that has no weight."""

    catch: Array
    surveys: tuple[Survey, ...]
    biology: Biology
    recruitment_sd: float = 1
    first_year_sd: float = 1
    beverton_holt: bool = False
    recruitment_age: int = 0
    catch_cv: float | None = None
    fox_from: int | None = None
    held_q: tuple[Survey, float] | None = None

    @property
    def years(self) -> int:
        return len(self.catch)

    @property
    def size(self) -> int:
        """How many parameters are searched for."""
        return self.years * (2 if self.catch_cv else 1) + self.beverton_holt

    @cached_property
    def fitted_surveys(self) -> list[Survey]:
        return [survey for survey in self.surveys if survey.weight]

    @property
    def has_scale(self) -> bool:
        """Whether something other than the catch says how large the stock is."""
        pinned = [survey for survey in self.fitted_surveys if survey.q] + ([self.held_q[0]] if self.held_q else [])
        return any(survey.sees != "survival" for survey in pinned)

    def peeled(self, years: int) -> Self:
        """The model without its last years."""
        surveys = (survey.within(self.years - years) for survey in self.surveys)
        return replace(self, catch=self.catch[:-years], surveys=tuple(survey for survey in surveys if len(survey.at)))

    def stock(self, theta: Array, aim: Array | None = None) -> Stock:
        sizes = np.exp(theta.T[: self.years])
        return project(self.biology, sizes[0], sizes[1:], self.catch[:, None] * np.exp(self.catch_errors(theta)), aim)

    def ln_spawners(self, stock: Stock) -> Array:
        """ln of the spawning biomass behind each recruitment."""
        return np.log(recruitment.parents(stock.older, self.recruitment_age))

    def recruitment_deviations(self, theta: Array, stock: Stock) -> Array:
        curve = recruitment.ln_curve(self.ln_spawners(stock), theta[:, -1]) if self.beverton_holt else 0
        return recruitment.centered(theta.T[1 : self.years] - curve)

    def penalties(self, theta: Array, stock: Stock) -> dict[str, Array]:
        """The residuals of every term but the surveys'."""
        ln_unfished = theta.T[1 : self.years].mean(axis=0) + np.log(self.biology.unfished_per_recruit)
        terms = {
            RECRUITMENT: self.recruitment_deviations(theta, stock) / self.recruitment_sd,
            FIRST_YEAR: (theta.T[:1] - ln_unfished) / self.first_year_sd,
        }
        if self.held_q:
            survey, q = self.held_q
            terms[HELD_Q] = np.sqrt(HELD_Q_WEIGHT) * (survey.estimator[:1] @ survey.ln_ratio(stock) - np.log(q))
        if self.catch_cv:
            terms[CATCH] = -self.catch_errors(theta) / lognormal_sd(self.catch_cv)
        return terms

    def evaluate(self, theta: Array, stock: Stock) -> tuple[Array, Array, Sensitivities]:
        """Residuals (stock, residual), surveys first and catch last; their Jacobian (stock, residual, parameter)."""
        unit = np.eye(self.size)
        d_ln_catch = unit[self.years : 2 * self.years] if self.catch_cv else np.zeros((self.years, self.size))
        slopes = differentiate(stock, unit[0], unit[: self.years], d_ln_catch)
        residuals, d_residuals = [], []
        for survey in self.fitted_surveys:
            weighted = np.sqrt(survey.weight) * survey.standardizer
            residuals.append(weighted @ survey.ln_ratio(stock))
            d_residuals.append(np.tensordot(-weighted, survey.d_ln_available(stock, slopes), 1))
        residuals += self.penalties(theta, stock).values()
        d_residuals += self._d_penalties(theta, stock, slopes, d_ln_catch)
        jacobian = np.concatenate([np.broadcast_to(d, (len(d), *theta.shape)) for d in d_residuals])
        return np.concatenate(residuals).T, jacobian.transpose(1, 0, 2), slopes

    def _d_penalties(self, theta: Array, stock: Stock, slopes: Sensitivities, d_ln_catch: Array) -> list[Array]:
        d_deviations = d_ln_recruits = slopes.d_ln_recruits[1:]
        if self.beverton_holt:
            d_ln_spawners = recruitment.parents(slopes.d_ln_older, self.recruitment_age)
            d_curve = recruitment.d_ln_curve(
                self.ln_spawners(stock), theta[:, -1], d_ln_spawners, np.eye(self.size)[-1]
            )
            d_deviations = d_ln_recruits - d_curve
        terms = [
            recruitment.centered(d_deviations) / self.recruitment_sd,
            (slopes.d_ln_older[:1] - d_ln_recruits.mean(axis=0)) / self.first_year_sd,
        ]
        if self.held_q:
            survey = self.held_q[0]
            d_ln_q = -np.tensordot(survey.estimator[:1], survey.d_ln_available(stock, slopes), 1)
            terms.append(np.sqrt(HELD_Q_WEIGHT) * d_ln_q)
        if self.catch_cv:
            terms.append(-d_ln_catch[:, None] / lognormal_sd(self.catch_cv))
        return terms

    def catch_errors(self, theta: Array) -> Array:
        return theta.T[self.years : 2 * self.years] if self.catch_cv else np.zeros((self.years, 1))
