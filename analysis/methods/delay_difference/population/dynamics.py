"""How the stock grows and dies, given its first biomass, its recruits and its catch.

Many stocks are projected at once: arrays have a row per year and a column per stock. Where no fishing mortality can
take the catch, a stock's values are NaN from that year on.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

HIGHEST_F = 5.0  # leaves under 1% of the fish alive
NEWTON_STEPS = 40
NEWTON_TOLERANCE = 1e-8  # of the last step; the error that is left is about its square


@dataclass(frozen=True)
class Biology:
    """Natural mortality, and Schnute's (1985) growth in weight: rho = exp(-k), and j = v / V."""

    m: float
    rho: float
    j: float

    @property
    def recruit_growth(self) -> float:
        return float(np.log(1 + self.rho - self.rho * self.j))

    @property
    def unfished_per_recruit(self) -> float:
        """Equilibrium biomass without fishing, per tonne of recruits."""
        survival = np.exp(-self.m)
        return float((1 - self.rho * survival * self.j) / ((1 - survival) * (1 - self.rho * survival)))

    def older_growth(self, gain: Array) -> Array:
        """The growth rate of survivors whose weight was multiplied by `gain` in the year before."""
        return np.log(1 + self.rho - self.rho / gain)


@dataclass(frozen=True)
class Stock:
    """Biomass on 1 January and instantaneous rates. The first year is not split: all of it counts as `older`."""

    biology: Biology
    older: Array
    recruits: Array
    older_growth: Array
    growth: Array
    f: Array

    @property
    def biomass(self) -> Array:
        return self.older + self.recruits

    @property
    def net_rate(self) -> Array:
        return self.growth - self.f - self.biology.m

    @property
    def average_biomass(self) -> Array:
        return self.biomass * mean_over_year(self.net_rate)[0]


def mean_over_year(rate: Array) -> tuple[Array, Array]:
    """(exp(rate) - 1) / rate, the mean of a unit that changes at this rate, and the derivative of its logarithm."""
    if np.count_nonzero(level := np.abs(rate) < 1e-10):
        rate = np.where(level, 1e-10, rate)
    change = np.expm1(rate)
    return change / rate, np.reciprocal(change) - np.reciprocal(rate) + 1.0


def solve_f(share: Array, unfished_rate: Array) -> Array:
    """The lowest F whose catch is this share of the biomass on 1 January, by Newton's method."""
    f = share * np.exp(-unfished_rate / 2)
    f = f * (1 + f / 2 + f * f / 3)  # the series of Pope's approximation
    for _ in range(NEWTON_STEPS):
        mean, slope = mean_over_year(unfished_rate - f)
        response = 1.0 - f * slope
        step = (share / mean - f) / response
        f[(response <= 0.0) | (f >= HIGHEST_F)] = np.nan
        f += step
        if not np.count_nonzero(unsettled := np.abs(step) > NEWTON_TOLERANCE):
            return f
    return np.where(unsettled, np.nan, f)


def f_response(f: Array, net_rate: Array) -> tuple[Array, Array]:
    """The derivatives of F with respect to ln(catch / biomass) and to the growth rate."""
    slope = mean_over_year(net_rate)[1]
    by_share = f / (1 - f * slope)
    return by_share, -by_share * slope


def first_growth_slope(biology: Biology, growth: Array, recruit_share: Array, f_by_growth: Array) -> Array:
    """The derivative of (first year's growth rate - second year's) with respect to the first year's."""
    older_growth = biology.older_growth(np.exp(growth))
    through_share = recruit_share * (biology.recruit_growth - older_growth) * (1 - f_by_growth)
    return 1 + (1 - recruit_share) * (through_share - biology.rho * np.exp(-growth - older_growth))


def first_growth(biology: Biology, biomass: Array, next_recruits: Array, catch: Array) -> Array:
    """The first year's growth rate: the one that leads to the same rate in the second year."""
    growth = np.full_like(biomass, biology.recruit_growth)
    for _ in range(NEWTON_STEPS):
        f = solve_f(catch / biomass, growth - biology.m)
        net_rate = growth - f - biology.m
        share = next_recruits / (next_recruits + biomass * np.exp(net_rate))
        second = share * biology.recruit_growth + (1 - share) * biology.older_growth(np.exp(growth))
        step = (second - growth) / first_growth_slope(biology, growth, share, f_response(f, net_rate)[1])
        growth = growth + step
        if not (np.abs(step) > NEWTON_TOLERANCE).any():
            break
    return np.where(np.abs(step) > NEWTON_TOLERANCE, np.nan, growth)


def project(
    biology: Biology, first_biomass: Array, later_recruits: Array, catch: Array, aim: Array | None = None
) -> Stock:
    """The stock in every year of the catch. `later_recruits` starts in the second year.

    A search may give an `aim` for the older fish. Each year's recruits are then changed to make up for any miss.
    """
    recruits = np.vstack([np.zeros_like(first_biomass), later_recruits])
    older, older_growth, growth, f = (np.empty_like(recruits) for _ in range(4))
    survivors, survivor_growth = first_biomass, first_growth(biology, first_biomass, recruits[1], catch[0])
    recruit_growth = biology.recruit_growth
    for year, young in enumerate(recruits):
        older[year], older_growth[year] = survivors, survivor_growth
        if aim is not None and year > 1:
            young[:] = np.minimum(np.maximum(young + aim[year] - survivors, young / 2), 2 * young)
        biomass = survivors + young
        growth[year] = (young * recruit_growth + survivors * survivor_growth) / biomass
        f[year] = solve_f(catch[year] / biomass, growth[year] - biology.m)
        grown = young * np.exp(recruit_growth) + survivors * np.exp(survivor_growth)
        survivors, survivor_growth = grown * np.exp(-f[year] - biology.m), biology.older_growth(grown / biomass)
    return Stock(biology, older, recruits, older_growth, growth, f)
