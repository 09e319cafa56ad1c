"""What a survey should have seen of a stock, and the closed form of its catchability."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from fishhouse.analysis.methods.delay_difference.population.dynamics import Array, Stock
from fishhouse.analysis.methods.delay_difference.population.sensitivities import Sensitivities


@dataclass(frozen=True)
class Survey:
    """One series. `sees` is recruits, older, all or survival, and `at` holds its years, counted from 0.

    `covariates` are 1 in the years that they apply to, else 0. With a `q`, only their effects are estimated.
    """

    name: str
    sees: str
    timing: float
    at: NDArray[np.int64]
    ln_index: Array
    sd: Array
    covariates: dict[str, Array]
    weight: float = 1
    q: float | None = None

    @cached_property
    def design(self) -> Array:
        """A row per year, and a column for ln q (unless it is fixed) and for each covariate."""
        columns = [*([] if self.q else [np.ones(len(self.at))]), *self.covariates.values()]
        return np.array(columns).reshape(len(columns), len(self.at)).T

    @cached_property
    def estimator(self) -> Array:
        """Weighted least squares: the matrix that turns `ln_ratio` into ln q and the covariates' effects."""
        return np.linalg.pinv(self.design / self.sd[:, None]) / self.sd

    @cached_property
    def standardizer(self) -> Array:
        """The matrix that turns `ln_ratio` into residuals, in standard deviations."""
        return (np.eye(len(self.at)) - self.design @ self.estimator) / self.sd[:, None]

    def ln_ratio(self, stock: Stock) -> Array:
        """ln(observed / available), less ln q if that is fixed."""
        return self.ln_index[:, None] - np.log(self.q or 1) - self._ln_available(stock)

    def d_ln_available(self, stock: Stock, slopes: Sensitivities) -> Array:
        at, timing = self.at, self.timing
        if self.sees == "survival":
            return -self._over_twelve_months(slopes.d_f)
        d_ln_seen = slopes.d_ln_recruits[at]
        if self.sees != "recruits":
            d_ln_older = slopes.d_ln_older[at] + timing * slopes.d_older_growth[at]
            recruits, older = self._grown(stock)
            share = (recruits / (recruits + older))[..., None]
            d_ln_seen = d_ln_older if self.sees == "older" else d_ln_older + share * (d_ln_seen - d_ln_older)
        return d_ln_seen - timing * slopes.d_f[at]

    def within(self, years: int) -> Self:
        """The survey as it stood when the catch had this many years."""
        kept = self.at + (self.sees == "survival" and self.timing > 0) < years
        covariates = {name: applies[kept] for name, applies in self.covariates.items()}
        return replace(self, at=self.at[kept], ln_index=self.ln_index[kept], sd=self.sd[kept], covariates=covariates)

    def _ln_available(self, stock: Stock) -> Array:
        mortality = stock.f + stock.biology.m
        if self.sees == "survival":
            return -self._over_twelve_months(mortality)
        recruits, older = self._grown(stock)
        seen = {"recruits": recruits, "older": older, "all": recruits + older}[self.sees]
        return np.log(seen) - self.timing * mortality[self.at]

    def _grown(self, stock: Stock) -> tuple[Array, Array]:
        """Recruits and older fish at the time of the survey, had none died."""
        return (
            stock.recruits[self.at] * np.exp(self.timing * stock.biology.recruit_growth),
            stock.older[self.at] * np.exp(self.timing * stock.older_growth[self.at]),
        )

    def _over_twelve_months(self, rate: Array) -> Array:
        """A yearly rate, from one survey to the next."""
        if not self.timing:
            return rate[self.at]
        return (1 - self.timing) * rate[self.at] + self.timing * rate[self.at + 1]
