"""Standard errors by the delta method, and 80% limits from them or from the bootstrap."""

from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from fishhouse.analysis.methods.delay_difference.population.dynamics import Array
from fishhouse.analysis.methods.delay_difference.population.fit import Fit, slopes
from fishhouse.analysis.methods.delay_difference.quantities import quantities

FEWEST_REPLICATES = 20
LIMITS = (0.1, 0.9)


def standard_errors(fit: Fit, nudged_values: Array) -> Array:
    """Of values with a column for each row of fit.near."""
    gradient = slopes(nudged_values)
    return np.sqrt(np.einsum("vp,pq,vq->v", gradient, fit.covariance, gradient))


@dataclass(frozen=True)
class Estimate:
    """A quantity in each year. `draws` has a column for each bootstrap replicate, NaN if that gave no value."""

    value: Array
    se: Array
    draws: Array

    @property
    def cv(self) -> Array:
        return self.se / np.where(self.value > 0, self.value, np.nan)

    @property
    def usable_draws(self) -> Array:
        """The replicates with a value. None if they are few, or a minority that may be unlike the rest."""
        usable = self.draws[:, np.isfinite(self.draws[-1] + self.value[-1])]
        return usable if usable.shape[1] >= max(FEWEST_REPLICATES, self.draws.shape[1] / 2) else usable[:, :0]

    @property
    def from_bootstrap(self) -> bool:
        return self.usable_draws.size > 0

    @property
    @np.errstate(over="ignore")
    def limits(self) -> Array:
        """The lower and upper 80% limits: percentiles of the bootstrap, or else lognormal."""
        if self.from_bootstrap:
            return np.quantile(self.usable_draws, LIMITS, axis=1)
        spread = np.where(self.value > 0, self.cv, 0)
        return np.array([self.value * np.exp(NormalDist().inv_cdf(level) * spread) for level in LIMITS])

    @property
    def median(self) -> Array:
        return np.median(self.usable_draws, axis=1) if self.from_bootstrap else np.full_like(self.value, np.nan)

    def chance_above(self, threshold: float) -> float:
        """The probability that the last year's value exceeds a threshold."""
        if self.from_bootstrap:
            return (self.usable_draws[-1] > threshold).mean()
        if self.value[-1] == 0:
            return 0
        return NormalDist().cdf(np.log(self.value[-1] / threshold) / self.cv[-1])


@np.errstate(invalid="ignore")
def estimates(fit: Fit, replicates: Array, fmsy_scale: float) -> dict[str, Estimate]:
    """Every quantity with its uncertainty. `replicates` holds the parameters of the bootstrap's refits."""
    stocks = (fit.stock, fit.near_stock, fit.model.stock(replicates))
    at_fit, near_fit, drawn = (quantities(fit.model, stock, fmsy_scale) for stock in stocks)
    return {name: Estimate(at_fit[name][:, 0], standard_errors(fit, near_fit[name]), drawn[name]) for name in at_fit}
