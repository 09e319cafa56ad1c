"""What is reported of a fit. Every array has a column per stock, so that one formula also serves its uncertainty."""

import numpy as np

from fishhouse.analysis.methods.delay_difference.population.dynamics import Array, Stock
from fishhouse.analysis.methods.delay_difference.population.fox import fox_curve
from fishhouse.analysis.methods.delay_difference.population.model import Model

TRENDS = ("average_biomass_mt", "spawning_biomass_mt", "recruitment_mt", "f")
REFERENCE_POINTS = ("msy_mt", "bmsy_mt", "fmsy")


def fox_years(model: Model) -> range:
    """From the first year of a fitted survey, unless another is chosen, to the last but one. Counted from 0."""
    surveyed = min(survey.at.min() for survey in model.fitted_surveys)
    return range(surveyed if model.fox_from is None else model.fox_from, model.years - 1)


def production(stock: Stock) -> Array:
    """The change in biomass, plus what the catch would have become by the year's end. None in the last year."""
    forgone = stock.f * stock.average_biomass * np.exp((stock.growth - stock.biology.m) / 2)
    return np.diff(stock.biomass, axis=0, append=np.nan) + forgone


def quantities(model: Model, stock: Stock, fmsy_scale: float) -> dict[str, Array]:
    """A row per year of each quantity, or a single row for a reference point. None is ever negative."""
    fitted, average = fox_years(model), stock.average_biomass
    msy, bmsy = fox_curve(average[fitted], production(stock)[fitted])
    fmsy = fmsy_scale * msy / bmsy
    is_split = np.arange(model.years)[:, None] > 0
    return {
        "biomass_mt": stock.biomass,
        "average_biomass_mt": average,
        "spawning_biomass_mt": np.where(is_split, stock.older, np.nan),
        "recruitment_mt": np.where(is_split, stock.recruits, np.nan),
        "f": stock.f,
        "natural_loss_mt": model.biology.m * average,
        "b_ratio": average / bmsy,
        "f_ratio": stock.f / fmsy,
        "msy_mt": msy[None],
        "bmsy_mt": bmsy[None],
        "fmsy": fmsy[None],
    }
