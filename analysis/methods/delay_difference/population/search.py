"""Minimizes the objective from many starts, or for many bootstrap replicates, at once.

Steps are Levenberg-Marquardt's. Residuals are too large for its Gauss-Newton curvature to converge quickly, so the
rest of the curvature is learned from successive gradients, by the symmetric rank-one update.
"""

from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import NDArray

from fishhouse.analysis.methods.delay_difference.population.dynamics import HIGHEST_F, Array
from fishhouse.analysis.methods.delay_difference.population.model import Model

TOLERANCE = 1e-11
ROUNDING = 1e-10
MOST_STEPS = 300
LONGEST_STEP = 1.5
MOST_DAMPING = 1e9
NEGLIGIBLE_F = 1e-4


@dataclass
class Points:
    """A point in the parameters for each search, with what the objective and the older fish do there."""

    theta: Array
    objective: Array
    gradient: Array
    curvature: Array
    gain_left: Array
    """What one more step could take off the objective: the gradient's size, in a measure free of units."""
    older: Array
    d_ln_older: Array
    unbounded: NDArray[np.bool_]
    """The stock is so large that the catch no longer matters: the objective is flat, not at a minimum."""
    exhausted: NDArray[np.bool_]
    """The search has run up against the highest F that is allowed."""

    @property
    def converged(self) -> NDArray[np.bool_]:
        return (self.gain_left < TOLERANCE) & ~self.unbounded


def measure(model: Model, theta: Array, offsets: Array | float = 0, aim: Array | None = None) -> Points:
    """`offsets` are added to the residuals, which is all that other data would change."""
    stock, theta = model.stock(theta, aim), theta.copy()
    theta[:, 1 : model.years] = np.log(stock.recruits[1:].T)
    residuals, jacobian, slopes = model.evaluate(theta, stock)
    residuals = residuals + offsets
    gradient, curvature = (residuals[:, None] @ jacobian)[:, 0], jacobian.mT @ jacobian
    highest_f = stock.f.max(axis=0)
    possible = np.isfinite(highest_f + curvature.sum(axis=(1, 2)))
    gain_left = (gradient * _solve(curvature + 0.01 * np.eye(model.size), gradient)).sum(axis=1) / 2
    return Points(
        theta,
        objective=np.where(possible, (residuals**2).sum(axis=1) / 2, np.inf),
        gradient=np.where(possible[:, None], gradient, np.nan),
        curvature=curvature,
        gain_left=np.where(possible, np.abs(gain_left), np.inf),
        older=stock.older.T,
        d_ln_older=slopes.d_ln_older.transpose(1, 0, 2),
        unbounded=(highest_f < NEGLIGIBLE_F) & (not model.has_scale),
        exhausted=highest_f > 0.99 * HIGHEST_F,
    )


@np.errstate(all="ignore")  # a step to where the catch cannot be taken gives NaN, and is refused
def minimize(model: Model, starts: Array, offsets: Array | None = None) -> Points:
    offsets = np.zeros((len(starts), 1)) if offsets is None else offsets
    best = measure(model, starts, offsets)
    learned, damping = np.zeros_like(best.curvature), np.full(len(starts), 0.1)
    for _ in range(MOST_STEPS):
        lost = best.unbounded | best.exhausted | (damping > MOST_DAMPING) | np.isinf(best.objective)
        going = np.flatnonzero(~best.converged & ~lost)
        if not len(going):
            break
        step = _step(best.gradient[going], best.curvature[going], learned[going], damping[going])
        trial = _take(model, best, going, step, offsets[going])
        better = trial.objective <= best.objective[going] + ROUNDING
        moved, refused = going[better], going[~better]
        curvature = (trial.curvature[better] + best.curvature[moved]) / 2 + learned[moved]
        taken = trial.theta[better] - best.theta[moved]
        learned[moved] += _rank_one(curvature, taken, trial.gradient[better] - best.gradient[moved])
        for field in fields(Points):
            getattr(best, field.name)[moved] = getattr(trial, field.name)[better]
        learned[refused] = 0
        damping[moved] = np.maximum(damping[moved] / 5, 1e-9)
        damping[refused] = np.maximum(damping[refused] * 10, 0.1)
    return best


def _take(model: Model, best: Points, going: Array, step: Array, offsets: Array) -> Points:
    """Take a step, shortened if need be, and keep the stock on the course that its derivatives foresee.

    Under a given catch, a small miss in a hard-fished stock grows year by year. Left alone, it would spoil the step.
    """
    change = (best.d_ln_older[going] @ step[..., None])[..., 0]
    share = np.minimum(LONGEST_STEP / np.abs(np.hstack([step, change])).max(axis=1, keepdims=True), 1)
    aim = best.older[going] * np.exp(share * change)
    return measure(model, best.theta[going] + share * step, offsets, aim.T)


def _solve(matrices: Array, vectors: Array) -> Array:
    try:
        return np.linalg.solve(matrices, vectors[..., None])[..., 0]
    except np.linalg.LinAlgError:  # one of them is singular, which must not stop the other searches
        if len(matrices) == 1:
            return np.full_like(vectors, np.nan)
        return np.vstack([_solve(matrix[None], vector[None]) for matrix, vector in zip(matrices, vectors, strict=True)])


def _step(gradient: Array, curvature: Array, learned: Array, damping: Array) -> Array:
    damped = curvature + damping[:, None, None] * np.eye(gradient.shape[1])
    step = -_solve(damped + learned, gradient)
    uphill = (step * gradient).sum(axis=1) >= 0
    step[uphill] = -_solve(damped[uphill], gradient[uphill])
    return step


def _rank_one(curvature: Array, step: Array, gradient_change: Array) -> Array:
    """What to add to the curvature so that it explains the last change of gradient; nothing if that is unstable."""
    missed = gradient_change - (curvature @ step[..., None])[..., 0]
    along = (missed * step).sum(axis=1)
    stable = np.abs(along) > 0.01 * np.linalg.norm(missed, axis=1) * np.linalg.norm(step, axis=1)
    return missed[:, :, None] * (missed * np.where(stable, 1 / along, 0)[:, None])[:, None, :]
