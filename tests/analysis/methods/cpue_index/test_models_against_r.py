"""Covariates, random terms, count models and AIC against R's ns, lme4, MASS and pscl. R's answers are in from_r/."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

from fishhouse.analysis.methods.cpue_index.effects import curves
from tests.analysis.methods.cpue_index.logbooks import standardized

ALL = {"selection": "all"}
SMOOTH = {"covariates": {"depth": 4, "warmth": 1}}
COUNTS = {"distribution": "negative_binomial"}
ZEROS = {"distribution": "zero_inflated"}
CASES = {
    "splines": (["area"], ALL | SMOOTH),
    "tied_knots": (["area"], ALL | {"covariates": {"hours": 5}, "positive": "gamma", "margins": "equal"}),
    "crossed": (["area"], ALL | SMOOTH | {"random": ["vessel", "year:area"]}),
    "small_clusters": (["area"], ALL | {"random": ["year:vessel"]}),
    "no_variance": (["area"], ALL | {"random": ["vessel", "noise"]}),
    "delta_aic": (["area", "noise", "vessel"], SMOOTH | {"selection": "aic"}),
    "gamma_aic": (["area", "noise", "vessel"], {"selection": "aic", "positive": "gamma"}),
    "negative_binomial": (["area", "noise", "vessel"], COUNTS | SMOOTH | {"selection": "aic"}),
    "zero_inflated": (["area", "vessel"], ZEROS | ALL | {"zero_factors": ["area", "noise"]}),
    "zero_covariate": (["area"], ZEROS | ALL | SMOOTH | {"zero_factors": ["warmth"]}),
}


def records(n=1500):
    """Counts with excess zeros, a dome in depth, and vessels and areas that vary by year. `noise` has no effect."""
    random = np.random.default_rng(3)
    year, area, vessel, noise = (random.integers(0, size, n) for size in (6, 3, 15, 4))
    depth, warmth = random.gamma(4, 10, n).round(), random.normal(20 + year / 3, 2).round(1)
    hours = random.choice([2, 3, 4, 5, 6, 8, 12], n, p=[0.05, 0.1, 0.55, 0.05, 0.1, 0.1, 0.05])
    effect = 0.3 * np.sin(year) + 0.3 * area - ((depth - 45) / 40) ** 2 + random.normal(0, 0.5, 15)[vessel]
    by_year = random.normal(0, 0.3, (6, 3))[year, area] + random.normal(0, 0.3, (6, 15))[year, vessel]
    effect += by_year
    present = random.random(n) < expit(0.8 + 0.2 * (warmth - 21) - 0.5 * area + 0.3 * np.cos(year) + by_year)
    fish = present * random.poisson(hours * np.exp(effect) * random.gamma(2, 0.5, n))
    columns = {"area": area, "vessel": vessel, "noise": noise, "depth": depth, "warmth": warmth, "hours": hours}
    return pd.DataFrame({"year": 2001 + year, **columns, "fish": fish, "effort": 1.0 * hours, "cpue": fish / hours})


def answers(result):
    found = {"value": result.index.value, "cv": result.index.cv}
    for name, part in result.parts.items():
        if part.random:
            found[f"{name} sd"] = part.model.fit.sd
        else:
            found[f"{name} aic"] = [part.component.aic(part.model.score)]
        if name == "count":
            found["theta"] = [part.model.whole.theta]
    return found


@pytest.fixture(scope="module")
def from_r():
    rows = pd.read_csv(Path(__file__).parent / "from_r/models.csv")
    return {key: own.number.to_numpy() for key, own in rows.groupby(["case", "quantity"])}


@pytest.mark.parametrize("case", CASES)
def test_the_index_and_its_fit_are_those_of_r(case, from_r):
    factors, settings = CASES[case]
    for quantity, ours in answers(standardized(records(), factors, **settings)).items():
        rough = "random" in settings  # lme4 stops near the maximum, and its second derivatives are differences
        limits = {"rtol": 2e-3, "atol": 2e-3 * quantity.endswith("sd")} if rough else {"rtol": 2e-5}
        np.testing.assert_allclose(ours, from_r[case, quantity], err_msg=quantity, **limits)


def test_a_covariates_curve_and_band_are_those_of_r(from_r):
    found = curves(standardized(records(), ["area"], **ALL, **SMOOTH))
    found = found[(found.component == "positive") & (found.factor == "depth")].iloc[::10]
    for column in ("effect", "uci"):
        np.testing.assert_allclose(found[column], from_r["splines", column], rtol=1e-6)


if __name__ == "__main__":
    print(records().to_csv(index=False), end="")
