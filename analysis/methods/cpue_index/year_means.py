"""What a fitted model says of each year: its least-squares mean, or why it has none."""

from dataclasses import dataclass

import numpy as np

from fishhouse.analysis.fitting.design import Floats, Mask
from fishhouse.analysis.methods.cpue_index.models import YEAR, Model, Term


@dataclass(frozen=True)
class YearMeans:
    """On the scale of the linear predictor, and NaN where not estimable. `margins` is how levels were weighted."""

    mean: Floats
    variance: Floats
    margins: str


def least_squares_means(model: Model, margins: str) -> YearMeans:
    """Each year's prediction, averaged over the levels of the other terms. Separated trips carry no weight.

    Each column of a covariate is held at its mean.

    Where two factors share a level (all multi-day trips, and no others, have no time of day), equal weights contradict
    each other. The observed ones never do, and are used instead.
    """
    contrasts = _contrasts(model, margins)
    if margins == "equal":
        observed = _contrasts(model, "observed")
        if model.fit.span.estimable(observed).sum() > model.fit.span.estimable(contrasts).sum():
            contrasts, margins = observed, "observed"
    variance = np.diag(model.fit.covariance(contrasts)) * model.score.dispersion
    return YearMeans(model.fit.estimate(contrasts), variance, margins)


def _contrasts(model: Model, margins: str) -> Floats:
    design = model.design
    years = design.columns[model.terms.index(YEAR)]
    trips = design.totals(model.fitted_trips)
    weights = (trips > 0).astype(float) if margins == "equal" else trips
    for columns, codes in zip(design.columns, design.codes, strict=True):
        if codes.ndim == 1:
            weights[columns] /= max(weights[columns].sum(), 1)
        else:
            weights[columns] = model.fitted_trips @ codes / max(model.fitted_trips.sum(), 1)
    contrasts = np.tile(weights, (years.stop - years.start, 1))
    contrasts[:, years] = np.eye(len(contrasts))
    return contrasts


def cut_off_years(model: Model) -> Mask:
    """The years that aliasing keeps from being compared with the best sampled one."""
    design, year = model.design, model.terms.index(YEAR)
    contrasts = np.zeros((design.sizes[year], design.width))
    contrasts[:, design.columns[year]] = np.eye(len(contrasts))
    busiest = np.bincount(model.component.codes["year"]).argmax()
    return ~model.fit.whole.estimable(contrasts - contrasts[busiest])


def confounded_with_year(model: Model) -> list[Term]:
    """The terms that are aliased with year on their own, or all of them if it takes several."""
    year = model.terms.index(YEAR)
    pairs = {term: model.design.only([year, position]) for position, term in enumerate(model.terms) if term != YEAR}
    return [term for term, pair in pairs.items() if pair.rank() < pair.width - (pair.codes[1].ndim == 1)] or list(pairs)
