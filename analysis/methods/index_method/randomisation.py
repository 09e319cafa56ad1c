"""The randomisation test. Both quantities hold the index, so they correlate even in series that are pure noise."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

Array = NDArray[np.float64]


def randomisation_p(
    catch: Array, index: Array, lags: int, smoothing: int, shuffles: int, random: np.random.Generator
) -> float:
    """The share of reshuffled series, the observed one included, whose log correlation is at least as low."""
    [observed] = log_correlations(catch[None], index[None], lags, smoothing)
    shuffled = log_correlations(_shuffled(catch, shuffles, random), _shuffled(index, shuffles, random), lags, smoothing)
    return (1 + (shuffled <= observed).sum()) / (1 + np.isfinite(shuffled).sum())


def _shuffled(series: Array, shuffles: int, random: np.random.Generator) -> Array:
    """Copies with the values reordered. Years without a value stay without one."""
    copies, known = np.tile(series, (shuffles, 1)), ~np.isnan(series)
    copies[:, known] = random.permuted(copies[:, known], axis=1)
    return copies


def log_correlations(catch: Array, index: Array, lags: int, smoothing: int) -> Array:
    """For each row of consecutive years, the correlation that annual.sql and reference.sql give for the real one."""
    half = smoothing // 2
    centred = sliding_window_view(np.pad(index, [(0, 0), (half, half)], constant_values=np.nan), smoothing, axis=1)
    previous = sliding_window_view(np.pad(index, [(0, 0), (lags, 0)], constant_values=np.nan), lags, axis=1)[:, :-1]
    with np.errstate(divide="ignore", invalid="ignore"):
        smoothed = np.nansum(centred, axis=2) / np.isfinite(centred).sum(axis=2)
        logs = np.log([catch / smoothed, index / previous.mean(axis=2)])
        used = np.isfinite(logs).all(axis=0)
        logs = np.where(used, logs, 0)
        x, y = (logs - logs.sum(axis=2, keepdims=True) / used.sum(axis=1, keepdims=True)) * used
        return (x * y).sum(axis=1) / np.sqrt((x**2).sum(axis=1) * (y**2).sum(axis=1))
