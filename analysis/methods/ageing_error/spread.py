"""The standard deviation of a reading, as a smooth function of age."""

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize_scalar
from scipy.special import xlogy

Array = NDArray[np.float64]
STEEPEST = 1.5
"""The greatest power of age. 0 is a constant SD, and 1 a constant CV."""


def fit_spread(age: Array, variance: Array, fish: Array) -> tuple[float, float]:
    """c and d of SD = c (age + 0.5)^d, from the mean variance among the readings of the fish at each mean age.

    The fit is by quasi-likelihood with a log link, which allows variances of zero and reproduces their total.
    """
    middle = age + 0.5

    def factor(power: float) -> float:
        return float(fish @ variance / (fish @ middle ** (2 * power)))

    def loss(power: float) -> float:
        return -float(fish @ xlogy(variance, factor(power) * middle ** (2 * power)))

    power = 0.0
    if len(np.unique(age)) > 2 and variance.any():
        power = float(minimize_scalar(loss, bounds=(0, STEEPEST), method="bounded", options={"xatol": 1e-8}).x)
    return factor(power) ** 0.5, power
