"""The robust regression of log replacement ratio on log relative F, and its residual bootstrap."""

import numpy as np
from numpy.typing import NDArray
from statsmodels.robust.norms import TukeyBiweight
from statsmodels.robust.robust_linear_model import RLM

Array = NDArray[np.float64]

BISQUARE_C = 4.685
MAD_OF_A_NORMAL = 0.6744897501960817
MOST_ITERATIONS = 500
TOLERANCE = 1e-9


def bisquare_line(x: Array, y: Array) -> tuple[float, float]:
    """Intercept and slope by Tukey's bisquare with the MAD as scale. NaN if the fit does not converge."""
    model = RLM(y, np.column_stack([np.ones_like(x), x]), M=TukeyBiweight(BISQUARE_C))
    fit = model.fit(maxiter=MOST_ITERATIONS, tol=TOLERANCE, conv="coefs")
    intercept, slope = fit.params if fit.fit_history["iteration"] < MOST_ITERATIONS else (np.nan, np.nan)
    return intercept, slope


def bisquare_lines(x: Array, ys: Array) -> tuple[Array, Array]:
    """`bisquare_line` for each row of `ys` at once, which a bootstrap needs for speed."""
    weights, line = np.ones_like(ys), np.full((2, len(ys)), np.nan)
    with np.errstate(divide="ignore", invalid="ignore"):
        for _ in range(MOST_ITERATIONS):
            line, previous = _weighted_lines(x, ys, weights), line
            settled = (np.abs(line - previous) < TOLERANCE).all(axis=0)
            if settled.all():
                break
            residuals = ys - line[0][:, None] - line[1][:, None] * x
            scale = np.median(np.abs(residuals), axis=1, keepdims=True) / MAD_OF_A_NORMAL
            weights = np.clip(1 - (residuals / np.maximum(BISQUARE_C * scale, 1e-12)) ** 2, 0, None) ** 2
    intercepts, slopes = np.where(settled, line, np.nan)
    return intercepts, slopes


def _weighted_lines(x: Array, ys: Array, weights: Array) -> Array:
    shares = weights / weights.sum(axis=1, keepdims=True)
    mean_x, mean_y = shares @ x, (shares * ys).sum(axis=1)
    centred = x - mean_x[:, None]
    slopes = (shares * centred * ys).sum(axis=1) / (shares * centred**2).sum(axis=1)
    return np.array([mean_y - slopes * mean_x, slopes])


def replacement_f(intercept: Array | float, slope: Array | float) -> Array:
    """Where the line crosses a ratio of 1. NaN unless it slopes down: more fishing must mean less replacement."""
    with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
        crossing = np.exp(-np.divide(intercept, slope))
    return np.where(np.less(slope, 0) & np.isfinite(crossing) & (crossing > 0), crossing, np.nan)


def bootstrap_replacement_f(
    x: Array, y: Array, line: tuple[float, float], replicates: int, random: np.random.Generator
) -> Array:
    """The replacement F of each refit to the fitted line plus resampled residuals."""
    fitted = line[0] + line[1] * x
    return replacement_f(*bisquare_lines(x, fitted + random.choice(y - fitted, (replicates, len(x)))))
