"""A binomial GLM of one variable, with the estimates and standard errors that R's glm gives."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize
from scipy.special import log_expit, log_ndtr, ndtri
from statsmodels.genmod import families
from statsmodels.genmod.generalized_linear_model import GLM

Array = NDArray[np.float64]
LINKS = {"logit": families.links.Logit(), "probit": families.links.Probit(), "cloglog": families.links.CLogLog()}
LOG_PROBABILITIES: dict[str, Callable[[Array], list[Array]]] = {
    "logit": lambda linear: [log_expit(linear), log_expit(-linear)],
    "probit": lambda linear: [log_ndtr(linear), log_ndtr(-linear)],
    "cloglog": lambda linear: [np.log(-np.expm1(-np.exp(linear))), -np.exp(linear)],
}
"""Of being mature and of being immature, exact far into the tails."""
CLIPPED = -25


@dataclass(frozen=True)
class Ogive:
    """`coefficients` are the intercept and the slope. `aic` is that of the single fish."""

    link: str
    coefficients: Array
    covariance: Array
    aic: float

    def reaching(self, proportion: float) -> tuple[float, float]:
        """Where the curve reaches a proportion, with its delta-method standard error."""
        intercept, slope = self.coefficients
        x = float((LINKS[self.link](np.array(proportion)) - intercept) / slope)
        gradient = np.array([1, x]) / slope
        return x, float(np.sqrt(gradient @ self.covariance @ gradient))

    def predict(self, x: Array) -> tuple[Array, Array, Array]:
        """The proportions, and their lower and upper 95% limits, which are found on the scale of the link."""
        design = np.column_stack([np.ones_like(x), x])
        linear = design @ self.coefficients
        margin = ndtri(0.975) * np.sqrt(np.sum(design @ self.covariance * design, axis=1))
        with np.errstate(over="ignore"):
            fitted, lower, upper = (LINKS[self.link].inverse(linear + side * margin) for side in (0, -1, 1))
        return fitted, lower, upper


def fit_ogive(x: Array, mature: Array, fish: Array, link: str) -> Ogive | None:
    """None if the fit does not converge. Mature and immature fish must overlap in x, or no fit exists.

    A few old fish staged as immature can send the usual iteration astray, as it clips their tiny probabilities. The
    likelihood, which has one peak, is then searched directly.
    """
    design = np.column_stack([np.ones_like(x), x])
    model = GLM(mature / fish, design, families.Binomial(LINKS[link]), var_weights=fish)
    counts = np.array([mature, fish - mature])

    def logs(coefficients: Array) -> Array:
        return np.where(counts > 0, LOG_PROBABILITIES[link](design @ coefficients), 0)

    def loss(coefficients: Array) -> float:
        return -float(np.sum(counts * logs(coefficients)))

    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")  # two classes are matched exactly, which statsmodels takes for separation
        fitted = model.fit(tol_criterion="params", atol=1e-12, rtol=1e-9, maxiter=100, scale=1.0)
        coefficients, converged = fitted.params, fitted.converged
        if not (converged and logs(coefficients).min() > CLIPPED):
            standard = np.array([[1, -x.mean() / x.std()], [0, 1 / x.std()]])
            options = {"xatol": 1e-9, "fatol": 1e-12 * fish.sum(), "maxiter": 2000, "initial_simplex": np.eye(3, 2)}
            found = minimize(lambda point: loss(standard @ point), [0, 0], method="Nelder-Mead", options=options)
            coefficients, converged = standard @ found.x, found.success
        information = -model.hessian(coefficients, scale=1.0, observed=False)
        aic = 2 * loss(coefficients) + 4
    if not (converged and np.isfinite(information).all() and np.linalg.det(information) > 0):
        return None
    return Ogive(link, coefficients, np.linalg.inv(information), aic)
