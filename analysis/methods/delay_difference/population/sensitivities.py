"""Exact derivatives of a projected stock with respect to the parameters: the chain rule through dynamics.project.

Each array has the axes (year, stock, parameter). A name that starts with d_ is the derivative of the rest of it.
"""

from dataclasses import dataclass

import numpy as np

from fishhouse.analysis.methods.delay_difference.population.dynamics import Array, Stock, f_response, first_growth_slope


@dataclass(frozen=True)
class Sensitivities:
    d_ln_older: Array
    d_ln_recruits: Array
    d_older_growth: Array
    d_f: Array


def differentiate(stock: Stock, d_ln_first: Array, d_ln_recruits: Array, d_ln_catch: Array) -> Sensitivities:
    """The arguments say how the inputs of the projection depend on the parameters, alike for every stock."""
    years, stocks = stock.f.shape
    d_ln_older, d_older_growth, d_f = (np.empty((years + 1, stocks, len(d_ln_first))) for _ in range(3))
    d_ln_older[0], d_older_growth[0] = d_ln_first, _d_first_growth(stock, d_ln_first, d_ln_recruits[1], d_ln_catch[0])
    given = np.empty((stocks, 4, len(d_ln_first)))
    for t, effects in enumerate(_within_years(stock)):
        given[:, 0], given[:, 1] = d_ln_older[t], d_older_growth[t]
        given[:, 2], given[:, 3] = d_ln_recruits[t], d_ln_catch[t]
        d_ln_older[t + 1], d_older_growth[t + 1], d_f[t] = (effects @ given).swapaxes(0, 1)
    return Sensitivities(d_ln_older[:-1], d_ln_recruits[:, None], d_older_growth[:-1], d_f[:-1])


def _d_first_growth(stock: Stock, d_ln_first: Array, d_ln_next_recruits: Array, d_ln_catch: Array) -> Array:
    share, growth = (stock.recruits[1] / stock.biomass[1])[:, None], stock.older_growth[..., None]
    f_by_share, f_by_growth = (slope[:, None] for slope in f_response(stock.f[0], stock.net_rate[0]))
    d_ln_survivors = d_ln_first - f_by_share * (d_ln_catch - d_ln_first)  # were the first growth rate fixed
    growth_by_odds = share * (1 - share) * (stock.biology.recruit_growth - growth[1])
    slope = first_growth_slope(stock.biology, growth[0], share, f_by_growth)
    return growth_by_odds * (d_ln_next_recruits - d_ln_survivors) / slope


def _within_years(stock: Stock) -> Array:
    """A matrix for each year and stock: how what the year is given (columns) moves what it leads to (rows).

    It is given ln older, their growth rate, ln recruits and ln catch. It leads to the next year's first two, and to F.
    """
    rho, recruit_growth = stock.biology.rho, stock.biology.recruit_growth
    share, older_growth = stock.recruits / stock.biomass, stock.older_growth
    f_by_share, f_by_growth = f_response(stock.f, stock.net_rate)
    older_gain = (1 - share) * np.exp(older_growth)
    gain = share * np.exp(recruit_growth) + older_gain
    growth_by_odds = share * (1 - share) * (recruit_growth - older_growth)
    ln_gain_by_odds = share * (1 - share) * (np.exp(recruit_growth) - np.exp(older_growth)) / gain

    d_ln_older, d_older_growth, d_ln_recruits, d_ln_catch = np.eye(4)[..., None, None]
    d_odds = d_ln_recruits - d_ln_older  # of ln(recruits / older)
    d_ln_biomass = d_ln_older + share * d_odds
    d_growth = growth_by_odds * d_odds + (1 - share) * d_older_growth
    d_f = f_by_share * (d_ln_catch - d_ln_biomass) + f_by_growth * d_growth
    d_ln_gain = ln_gain_by_odds * d_odds + older_gain / gain * d_older_growth
    d_next_growth = rho / ((1 + rho) * gain - rho) * d_ln_gain
    return np.array([d_ln_biomass + d_ln_gain - d_f, d_next_growth, d_f]).transpose(2, 3, 0, 1).copy()
