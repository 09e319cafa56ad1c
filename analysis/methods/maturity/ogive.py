"""A binomial GLM of one variable, with the estimates and standard errors that R's glm gives."""

import warnings
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtri, xlog1py, xlogy
from statsmodels.genmod import families
from statsmodels.genmod.generalized_linear_model import GLM

Array = NDArray[np.float64]
LINKS = {"logit": families.links.Logit(), "probit": families.links.Probit(), "cloglog": families.links.CLogLog()}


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
    """None if the fit does not converge. Mature and immature fish must overlap in x, or no fit exists."""
    design = np.column_stack([np.ones_like(x), x])
    model = GLM(mature / fish, design, families.Binomial(LINKS[link]), var_weights=fish)
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")  # two classes are matched exactly, which statsmodels takes for separation
        fitted = model.fit(tol_criterion="params", atol=1e-12, rtol=1e-9, maxiter=500, scale=1.0)
        share = np.clip(fitted.mu, 1e-300, 1 - 1e-16)
    if not (fitted.converged and np.isfinite(fitted.bse).all()):
        return None
    likelihood = float(np.sum(xlogy(mature, share) + xlog1py(fish - mature, -share)))
    return Ogive(link, fitted.params, fitted.cov_params(), 4 - 2 * likelihood)
