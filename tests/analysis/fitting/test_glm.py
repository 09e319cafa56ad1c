"""The fits on cell totals, against statsmodels on the trips and against linear programming."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy.optimize import linprog, minimize
from scipy.special import expit

from fishhouse.analysis.fitting import glm
from fishhouse.analysis.fitting.design import Factors
from fishhouse.analysis.fitting.families import BINOMIAL, POSITIVE
from fishhouse.analysis.methods.cpue_index.models import Model
from fishhouse.analysis.methods.cpue_index.subsetting import Presence, associations
from tests.analysis.methods.cpue_index.logbooks import component, simulated_trips

DESIGNS = {
    "full rank": [("year",), ("vessel",), ("month",)],
    "nested": [("season",), ("year",), ("month",), ("vessel",)],
    "partly aliased": [("year",), ("vessel",), ("port",)],
    "interaction": [("year",), ("vessel", "season")],
}


def dense(design):
    return np.column_stack([design.predict(column) for column in np.eye(design.width)])


def by_statsmodels(name, trips, x):
    if name == "binomial":
        return sm.GLM((trips.cpue > 0).astype(float), x, sm.families.Binomial()).fit(tol=1e-12)
    if name == "lognormal":
        return sm.GLM(np.log(trips.cpue), x).fit()
    if name == "gamma":
        return sm.GLM(trips.cpue, x, sm.families.Gamma(sm.families.links.Log())).fit(tol=1e-13)
    return sm.GLM(trips.fish, x, sm.families.Poisson(), exposure=trips.effort).fit(scale="X2", tol=1e-12)


@pytest.mark.filterwarnings("ignore:.*rank-deficient")
@pytest.mark.parametrize("seed", [1, 2])
@pytest.mark.parametrize("terms", DESIGNS.values(), ids=DESIGNS)
@pytest.mark.parametrize("name", ["binomial", *POSITIVE])
def test_equals_statsmodels(name, terms, seed):
    trips = simulated_trips(seed).assign(port=lambda t: t.area.where(t.vessel != "V0", 0))
    trips = trips if name == "binomial" else trips[trips.cpue > 0]
    model = Model(component(trips, POSITIVE.get(name, BINOMIAL), {f for term in terms for f in term}), terms)
    x = dense(model.design)[model.cell]
    # statsmodels gets its own, independent columns of the same span.
    dummies = pd.get_dummies(pd.DataFrame({t: trips[list(t)].astype(str).sum(axis=1) for t in terms}))
    u, sizes, _ = np.linalg.svd(dummies, full_matrices=False)
    columns = u[:, : (sizes > 1e-8).sum()]
    theirs = by_statsmodels(name, trips, columns)

    assert model.score.df == theirs.df_resid
    assert model.score.deviance == pytest.approx(theirs.deviance, rel=1e-9)
    assert model.score.dispersion == pytest.approx(theirs.scale, rel=1e-6)
    # Every estimable function of the coefficients is a sum of the trips' linear predictors.
    np.testing.assert_allclose(model.fit.estimate(x), columns @ theirs.params, atol=1e-6)
    covariance = columns @ theirs.cov_params().to_numpy() @ columns.T
    np.testing.assert_allclose(model.fit.covariance(x) * model.score.dispersion, covariance, atol=1e-7)
    if name != "binomial":
        np.testing.assert_allclose(model.residuals(), theirs.resid_deviance / theirs.scale**0.5, atol=1e-5)


def test_a_coefficient_of_an_aliased_level_is_not_a_number():
    design = Factors([np.array([0, 0, 1, 1, 2, 2]), np.array([0, 1, 0, 1, 2, 2])], [3, 3])
    fit = glm.fit(design, POSITIVE["lognormal"], np.ones(6), np.array([1.0, 2, 4, 5, 9, 9]))
    np.testing.assert_allclose(fit.estimate(np.array([[-1.0, 1, 0, 0, 0, 0], [-1, 0, 1, 0, 0, 0]])), [3, np.nan])


def separated_by_linear_programming(x, y):
    """The most trips that one direction can push towards their outcome while pushing none away."""
    signed, n = x * np.where(y, 1, -1)[:, None], len(y)
    bounds = [(None, None)] * x.shape[1] + [(0, 1)] * n
    cost = np.r_[np.zeros(x.shape[1]), -np.ones(n)]
    return linprog(cost, np.hstack([-signed, np.eye(n)]), np.zeros(n), bounds=bounds).x[-n:] > 0.5


def test_finds_exactly_the_separated_trips_of_sparse_random_designs():
    by_combination = 0
    for seed in range(150):
        random = np.random.default_rng(seed)
        n = int(random.integers(15, 70))
        y = (random.random(n) < 0.6).astype(float)
        if seed % 2:
            design = Factors([random.integers(0, size, n) for size in (6, 5, 4)], [6, 5, 4])
        else:
            design = Presence(*np.nonzero(random.random((n, 12)) < 0.25), (n, 12))
        x, fit = dense(design), glm.fit(design, BINOMIAL, np.ones(n), y)
        assert fit.separated.tolist() == separated_by_linear_programming(x, y).tolist(), seed
        assert fit.whole.rank == np.linalg.matrix_rank(x)
        np.testing.assert_allclose(x.T @ (y - fit.fitted), 0, atol=1e-8)
        plain = glm._with_one_sided_columns(design, np.ones(n), y, np.zeros(n, bool))
        by_combination += (fit.separated & ~plain).any()
    assert by_combination > 20


def test_firth_maximizes_the_likelihood_with_jeffreys_penalty():
    trips = simulated_trips(3, n=120)
    trips.loc[(trips.vessel == "V4") | (trips.year == 2002), "cpue"] = 1
    model = Model(component(trips, BINOMIAL, ["year", "vessel"]), [("year",), ("vessel",)], firth=True)
    x = sm.add_constant(pd.get_dummies(trips[["year", "vessel"]].astype(str), drop_first=True, dtype=float).to_numpy())
    y = (trips.cpue > 0).to_numpy()

    def information(b):
        return x.T @ (x * (expit(x @ b) * expit(-x @ b))[:, None])

    def penalized(b):
        return np.logaddexp(0, x @ b).sum() - y @ x @ b - np.linalg.slogdet(information(b))[1] / 2

    best = minimize(penalized, np.zeros(x.shape[1]), jac="3-point", tol=1e-10).x
    rows = dense(model.design)[model.cell]
    np.testing.assert_allclose(model.fit.estimate(rows), x @ best, atol=1e-5)
    np.testing.assert_allclose(model.fit.covariance(rows), x @ np.linalg.solve(information(best), x.T), atol=1e-4)


def test_rates_that_differ_a_millionfold_converge():
    t = np.array([1e-4, 3.0, 2e4])
    for name in ("gamma", "poisson"):
        fit = glm.fit(Factors([np.arange(3)], [3]), POSITIVE[name], np.array([5.0, 1000, 2]), t)
        np.testing.assert_allclose(fit.fitted, t / [5, 1000, 2])


def test_species_that_separate_or_are_aliased_have_a_status_and_no_coefficient():
    random = np.random.default_rng(1)
    y = random.random(400) < 0.4
    common, twin, either = (random.random(400) < np.where(y, 0.5, 0.3) for _ in range(3))
    rare = np.arange(400) % 10
    never, always = ~y & (rare == 0), y & (rare == 1)
    but_not_without = either | (y & (rare == 2))  # caught without `either` only beside the target
    x = np.column_stack([common, never, always, twin, twin, either, but_not_without])
    found = associations(Presence(*np.nonzero(x), x.shape), y)

    statuses = ["estimated", "never", "always", "aliased", "aliased", "separates", "separates"]
    assert [status.split()[0] for status in found.status] == statuses
    assert np.isnan(found.coefficient[1:]).all() and np.isnan(found.se[1:]).all()
    assert (found.probability[never] == 0).all() and (found.probability[always] == 1).all()
    rest = ~(never | always | (but_not_without & ~either))
    theirs = sm.Logit(y[rest], sm.add_constant(x[rest][:, [0, 3, 5]].astype(float))).fit(disp=False)
    assert (found.coefficient[0], found.se[0]) == pytest.approx((theirs.params[1], theirs.bse[1]))
