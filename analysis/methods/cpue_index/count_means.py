"""A count model's index: each year's mean prediction for one unit of effort, with its variance by the delta method.

The mean is over all combinations of the levels. Terms that share no factor contribute independent multipliers, so only
those of the excess zeros, and whatever is linked to them or to each other, are ever crossed.
"""

from dataclasses import dataclass
from functools import reduce
from math import prod

import numpy as np
import pandas as pd
from scipy.special import expit

from fishhouse.analysis.fitting.design import Factors, FitError, Floats
from fishhouse.analysis.methods.cpue_index.count_models import CountModel
from fishhouse.analysis.methods.cpue_index.delta import Estimate
from fishhouse.analysis.methods.cpue_index.models import YEAR, Model

MOST_COMBINATIONS = 1_000_000
UNDETERMINED_CV = 100  # only a prediction that rests on a coefficient that has run off is so uncertain


@dataclass(frozen=True)
class _Block:
    """Combinations of levels. `count` and `zero` give each one's level of some terms, by the term's position."""

    count: dict[int, np.ndarray]
    zero: dict[int, np.ndarray]
    size: int


def mean_counts(model: CountModel) -> tuple[Estimate, str]:
    """Also says how levels were weighted: equally, or as observed if aliasing leaves some combinations undefined."""
    equal = _means(model, _crossed(model))
    if np.isnan(equal.value).any():
        observed = _means(model, [_observed(model)])
        if np.isfinite(observed.value).sum() > np.isfinite(equal.value).sum():
            return observed, "observed"
    return equal, "equal"


def _factor_terms(model: Model) -> list[int]:
    return [at for at, term in enumerate(model.terms) if term != YEAR and term[0] not in model.component.curves]


def _levels(model: Model, side: str, position: int) -> pd.DataFrame:
    """The levels of a term, each with those of its factors."""
    factors = {name: model.component.codes[name][model.example] for name in model.terms[position]}
    return pd.DataFrame(factors | {f"{side}:{position}": model.design.codes[position]}).drop_duplicates()


def _joined(left: pd.DataFrame, right: pd.DataFrame) -> pd.DataFrame:
    shared = list(left.columns.intersection(right.columns))
    if len(left) * len(right) > MOST_COMBINATIONS * prod(right[name].nunique() for name in shared):
        raise FitError("has too many combinations of levels to average over")
    return left.merge(right, on=shared) if shared else left.merge(right, how="cross")


def _crossed(model: CountModel) -> list[_Block]:
    """The first block has the excess zeros, if there are any."""
    zeros = [_levels(model.zeros, "zero", at) for at in _factor_terms(model.zeros)] if model.zeros else []
    grids = [reduce(_joined, zeros, pd.DataFrame(index=[0]))]
    for at in _factor_terms(model):
        own = _levels(model, "count", at)
        linked = [place for place, grid in enumerate(grids) if len(grid.columns.intersection(own.columns))]
        joined = reduce(_joined, (grids[place] for place in linked), own)
        others = [grid for place, grid in enumerate(grids) if place not in linked]
        grids = [joined, *others] if 0 in linked else [*others, joined]

    def side(grid: pd.DataFrame, name: str) -> dict[int, np.ndarray]:
        return {int(c.split(":")[1]): grid[c].to_numpy() for c in grid.columns if c.startswith(f"{name}:")}

    return [_Block(side(grid, "count"), side(grid, "zero"), len(grid)) for grid in grids]


def _observed(model: CountModel) -> _Block:
    count, zero = (
        {at: side.design.codes[at][side.cell] for at in _factor_terms(side)} if side else {}
        for side in (model, model.zeros)
    )
    return _Block(count, zero, model.component.trips)


def _means(model: CountModel, blocks: list[_Block]) -> Estimate:
    """`slopes` are those of the log of each year's mean, in the coefficients of the counts and of the zeros."""
    whole, zeros = model.whole, model.zeros
    slopes = _year_and_covariates(model)
    log_mean = slopes @ whole.count
    zero_start = _year_and_covariates(zeros) if zeros else np.zeros((len(slopes), 0))
    zero_slopes = np.zeros_like(zero_start)
    for block in blocks:
        counts = np.ones(block.size) * np.exp(_effects(model.design, whole.count, block.count))
        for year in range(len(slopes)):
            shares = counts
            if zeros and block is blocks[0]:
                odds = zero_start[year] @ whole.zero + _effects(zeros.design, whole.zero, block.zero)
                shares = counts * expit(-odds)
                lost = shares * expit(odds) / shares.sum()
                zero_slopes[year] = -lost.sum() * zero_start[year] - _totals(zeros.design, block.zero, lost)
            log_mean[year] += np.log(shares.sum() / block.size)
            slopes[year] += _totals(model.design, block.count, shares / shares.sum())
    known = whole.data.count.span.estimable(slopes)
    if whole.data.zero:
        known &= whole.data.zero.span.estimable(zero_slopes)
    relative = np.diag(whole.covariance(slopes, zero_slopes))
    mean = np.where(known & (relative < UNDETERMINED_CV**2), np.exp(log_mean), np.nan)
    return Estimate(mean, mean**2 * relative)


def _year_and_covariates(model: Model) -> Floats:
    """A row of the design for each year, with each covariate's columns at their means and no other factor."""
    design, year = model.design, model.terms.index(YEAR)
    means = design.totals(model.total(np.ones(model.component.trips))) / model.component.trips
    means[: design.indicators] = 0
    rows = np.tile(means, (design.sizes[year], 1))
    rows[:, design.columns[year]] = np.eye(len(rows))
    return rows


def _effects(design: Factors, coefficients: Floats, levels: dict[int, np.ndarray]) -> Floats | float:
    return sum((coefficients[design.columns[at]][codes] for at, codes in levels.items()), start=0.0)


def _totals(design: Factors, levels: dict[int, np.ndarray], weights: Floats) -> Floats:
    totals = np.zeros(design.width)
    for at, codes in levels.items():
        totals[design.columns[at]] = np.bincount(codes, weights, design.sizes[at])
    return totals
