"""The Beverton-Holt curve, in a form whose two limits are ordinary points that a fit can converge to.

R = asymptote * S / (half_saturation + S) is written as R proportional to 1 / (1 - u + u * mean S / S), where mean S
is geometric. At u = 0 recruitment is constant, and at u = 1 it is proportional to S. The parameter is an angle, with
u = sin(angle)², so it needs no bounds. The curve's height has a closed form: the mean log residual is zero.
"""

import numpy as np

from fishhouse.analysis.methods.delay_difference.population.dynamics import Array


def parents(older: Array, age: int) -> Array:
    """The row of `older` that spawned each year's recruits, from the second year on. Early ones take the first."""
    return older[np.maximum(np.arange(1, len(older)) - age, 1)]


def centered(values: Array) -> Array:
    return values - values.mean(axis=0)


def ln_curve(ln_spawners: Array, angle: Array) -> Array:
    """ln expected recruitment, apart from a constant."""
    return -np.log1p(np.sin(angle) ** 2 * np.expm1(-centered(ln_spawners)))


def d_ln_curve(ln_spawners: Array, angle: Array, d_ln_spawners: Array, d_angle: Array) -> Array:
    scarcity, height = np.exp(-centered(ln_spawners)), np.exp(ln_curve(ln_spawners, angle))
    by_spawners = height * np.sin(angle) ** 2 * scarcity
    by_angle = height * np.sin(2 * angle) * (1 - scarcity)
    return by_spawners[..., None] * centered(d_ln_spawners) + by_angle[..., None] * d_angle


def curve_parameters(ln_spawners: Array, ln_recruits: Array, angle: Array) -> tuple[Array, Array]:
    """The asymptote and the half-saturation biomass (tonnes)."""
    height = np.exp((ln_recruits - ln_curve(ln_spawners, angle)).mean(axis=0))
    return height / np.cos(angle) ** 2, np.exp(ln_spawners.mean(axis=0)) * np.tan(angle) ** 2
