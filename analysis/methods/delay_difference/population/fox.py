"""Fox's (1975) surplus production curve, P = -e MSY (b / K) ln(b / K), by least squares."""

import numpy as np

from fishhouse.analysis.methods.delay_difference.population.dynamics import Array

FEWEST_YEARS = 4


@np.errstate(all="ignore")
def fox_curve(biomass: Array, production: Array) -> tuple[Array, Array]:
    """MSY and Bmsy for each column of years; NaN where the best curve has no maximum.

    The curve is linear in b and b ln b, so the solution is exact.
    """
    if len(biomass) < FEWEST_YEARS:
        return np.full(biomass.shape[1], np.nan), np.full(biomass.shape[1], np.nan)
    weights, ln_biomass = biomass**2, np.log(biomass)
    center = (weights * ln_biomass).sum(axis=0) / weights.sum(axis=0)
    rate_at_center = (biomass * production).sum(axis=0) / weights.sum(axis=0)
    offset = ln_biomass - center
    decline = -(biomass * production * offset).sum(axis=0) / (weights * offset**2).sum(axis=0)
    bmsy = np.exp(center + rate_at_center / decline - 1)
    bmsy = np.where((decline > 0) & (bmsy > 0) & np.isfinite(bmsy), bmsy, np.nan)
    return decline * bmsy, bmsy
