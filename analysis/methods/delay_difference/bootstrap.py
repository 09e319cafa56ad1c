"""Refits a model to data rebuilt from its own predictions and resampled residuals."""

import numpy as np

from fishhouse.analysis.methods.delay_difference.population.dynamics import Array
from fishhouse.analysis.methods.delay_difference.population.fit import Fit
from fishhouse.analysis.methods.delay_difference.population.search import minimize

FEWEST_TO_RESAMPLE = 8
JACOBIAN_CELLS = 2_500_000  # in a batch: enough to spread the cost of each numpy call, in about 100 MB


def draw_offsets(fit: Fit, replicates: int, resample: str, random: np.random.Generator) -> Array:
    """A row per replicate: what its data add to each of the fit's residuals.

    Each survey draws from its own residuals, or from all surveys' if it is short. Catch with error is drawn from its
    assumed distribution. So, to resample "all", are the penalties, and residuals are enlarged for their leverage.
    """
    [residuals], [jacobian], _ = fit.model.evaluate(fit.theta, fit.stock)
    ends = np.cumsum([len(survey.at) for survey in fit.model.fitted_surveys])
    surveyed = ends[-1]
    pool = residuals[:surveyed] / (np.sqrt(_unexplained(fit, jacobian @ fit.axes)) if resample == "all" else 1)
    drawn = np.tile(residuals, (replicates, 1))
    for rows in np.split(np.arange(surveyed), ends[:-1]):
        own = pool[rows] if len(rows) >= FEWEST_TO_RESAMPLE else pool
        drawn[:, rows] = random.choice(own - own.mean(), (replicates, len(rows)))
    first_normal = surveyed if resample == "all" else len(residuals) - (fit.model.years if fit.model.catch_cv else 0)
    drawn[:, first_normal:] = random.standard_normal(drawn[:, first_normal:].shape)
    return drawn - residuals


def batches(fit: Fit, offsets: Array) -> list[Array]:
    size = max(JACOBIAN_CELLS // (offsets.shape[1] * fit.model.size), 10)
    return np.split(offsets, range(size, len(offsets), size))


def refit(fit: Fit, offsets: Array) -> Array:
    """The parameters of each replicate: NaN where it did not converge."""
    found = minimize(fit.model, np.repeat(fit.theta, len(offsets), axis=0), offsets)
    return np.where(found.converged[:, None], found.theta, np.nan)


def _unexplained(fit: Fit, jacobian: Array) -> Array:
    """1 - leverage: the share of each survey observation's error variance that is left in its residual."""
    after_q = np.concatenate([np.diag(survey.standardizer) * survey.sd for survey in fit.model.fitted_surveys])
    leverage = np.einsum("rp,pr->r", jacobian, np.linalg.pinv(jacobian, rtol=1e-6))
    return np.maximum(after_q - leverage[: len(after_q)], 1e-6)
