"""Smith's (1997) bootstrap for a stratified mean."""

import numpy as np
from numpy.typing import NDArray

DRAWS_AT_ONCE = 2_000_000


def bootstrap_means(
    catch: NDArray[np.float64],
    stratum: NDArray[np.generic],
    area_share: NDArray[np.float64],
    replicates: int,
    random: np.random.Generator,
) -> NDArray[np.float64]:
    """Replicate stratified means of one year's tows, which are sorted by stratum.

    Each replicate draws n - 1 of a stratum's n tows with replacement, which makes the replicates' variance that of
    the mean. A stratum's only tow is drawn once, and so stays fixed.
    """
    starts = np.flatnonzero(np.r_[True, stratum[1:] != stratum[:-1]])
    tows = np.diff(np.r_[starts, len(catch)])
    draws = np.maximum(tows - 1, 1)
    first, size, weight = (np.repeat(each, draws) for each in (starts, tows, area_share[starts] / draws))
    batches = np.array_split(np.arange(replicates), 1 + replicates * len(first) // DRAWS_AT_ONCE)
    picks = (first + (random.random((len(batch), len(first))) * size).astype(np.intp) for batch in batches)
    return np.concatenate([(catch[picked] * weight).sum(axis=1) for picked in picks])


def percentile_limits(means: NDArray[np.float64]) -> tuple[float, float]:
    lower, upper = np.quantile(means, [0.025, 0.975])
    return lower, upper
