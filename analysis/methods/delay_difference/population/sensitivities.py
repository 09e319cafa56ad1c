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
    rho, recruit_growth = stock.biology.rho, stock.biology.recruit_growth
    share, older_growth = (stock.recruits / stock.biomass)[..., None], stock.older_growth[..., None]
    f_by_share, f_by_growth = (slope[..., None] for slope in f_response(stock.f, stock.net_rate))
    older_gain = (1 - share) * np.exp(older_growth)
    gain = share * np.exp(recruit_growth) + older_gain
    growth_by_odds = share * (1 - share) * (recruit_growth - older_growth)
    ln_gain_by_odds = share * (1 - share) * (np.exp(recruit_growth) - np.exp(older_growth)) / gain
    next_growth_by_ln_gain = rho / ((1 + rho) * gain - rho)

    years, stocks = stock.f.shape
    d_ln_older, d_older_growth, d_f = (np.empty((years + 1, stocks, len(d_ln_first))) for _ in range(3))
    d_ln_older[0] = d_ln_first
    d_ln_survivors = d_ln_first - f_by_share[0] * (d_ln_catch[0] - d_ln_first)  # were the first growth rate fixed
    slope = first_growth_slope(stock.biology, older_growth[0], share[1], f_by_growth[0])
    d_older_growth[0] = growth_by_odds[1] * (d_ln_recruits[1] - d_ln_survivors) / slope
    for t in range(years):
        d_odds = d_ln_recruits[t] - d_ln_older[t]  # of ln(recruits / older)
        d_ln_biomass = d_ln_older[t] + share[t] * d_odds
        d_growth = growth_by_odds[t] * d_odds + (1 - share[t]) * d_older_growth[t]
        d_f[t] = f_by_share[t] * (d_ln_catch[t] - d_ln_biomass) + f_by_growth[t] * d_growth
        d_ln_gain = ln_gain_by_odds[t] * d_odds + older_gain[t] / gain[t] * d_older_growth[t]
        d_ln_older[t + 1] = d_ln_biomass + d_ln_gain - d_f[t]
        d_older_growth[t + 1] = next_growth_by_ln_gain[t] * d_ln_gain
    return Sensitivities(d_ln_older[:-1], d_ln_recruits[:, None], d_older_growth[:-1], d_f[:-1])
