from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import minimize as scipy_minimize

from benchmarks.delay_difference import model_of, simulate
from fishhouse.analysis.methods.delay_difference import bootstrap
from fishhouse.analysis.methods.delay_difference.goodness import residual_rows
from fishhouse.analysis.methods.delay_difference.parameters import curve_limit, parameter_rows
from fishhouse.analysis.methods.delay_difference.population.fit import Failure, fit, nudged, slopes, starts
from fishhouse.analysis.methods.delay_difference.population.search import measure
from fishhouse.analysis.methods.delay_difference.population.surveys import Survey
from fishhouse.analysis.methods.delay_difference.profiles import with_q
from fishhouse.analysis.methods.delay_difference.uncertainty import Estimate, estimates
from fishhouse.examples.forage_stock.simulate import available, simulate_stock

TRUTH, SURVEYS = simulate()
MODEL = model_of(TRUTH, SURVEYS)
YEARS = np.arange(38)


def survey(values, sees, timing, at=YEARS[1:-1], sd=0.2, **others):
    ln_index = np.log(np.asarray(values))[at]
    return Survey("extra", sees, timing, at, ln_index, np.full(len(at), sd), **{"covariates": {}} | others)


def plus(extra, model=MODEL):
    return replace(model, surveys=(*model.surveys, extra))


SURVIVAL = survey(np.exp(-0.4 * TRUTH.z - 0.6 * TRUTH.z.shift(-1)), "survival", 0.6)
OPTIONS = {
    "plain": MODEL,
    "all ages, from the first year": plus(survey(TRUTH.average, "all", 0.5, YEARS, weight=0.3)),
    "covariates": plus(survey(TRUTH.older, "older", 1, covariates={"a": YEARS[1:-1] > 9, "b": YEARS[1:-1] % 2})),
    "absolute biomass": plus(survey(TRUTH.average, "all", 0.5, q=1, covariates={"a": YEARS[1:-1] > 9})),
    "survival": plus(SURVIVAL),
    "survival by calendar year": plus(survey(np.exp(-TRUTH.z), "survival", 0, YEARS, q=0.8)),
    "held q": with_q(plus(replace(SURVIVAL, weight=0)), "extra", 0.9),
    "beverton-holt": replace(MODEL, beverton_holt=True, recruitment_sd=0.6, first_year_sd=2),
    "beverton-holt at age 3, catch with error": replace(MODEL, beverton_holt=True, recruitment_age=3, catch_cv=0.2),
    "years without catch": replace(MODEL, catch=MODEL.catch * (YEARS % 5 > 0), catch_cv=0.1),
}


@pytest.fixture(scope="module")
def base():
    return fit(MODEL)


def parameters(found, name):
    return [row for row in parameter_rows(found, 0) if row["parameter"] == name]


@pytest.mark.parametrize("model", OPTIONS.values(), ids=OPTIONS)
def test_derivatives_equal_finite_differences(model):
    theta = starts(model)[1:2] + np.random.default_rng(1).normal(0, 0.05, model.size)
    _, [jacobian], _ = model.evaluate(theta, model.stock(theta))
    near = nudged(theta, np.eye(model.size) / 10)
    expected = 10 * slopes(model.evaluate(near, model.stock(near))[0].T)
    assert jacobian.shape == expected.shape
    assert (np.abs(jacobian - expected) <= np.maximum(1e-6 * np.abs(expected), 1e-7)).all()


@pytest.mark.parametrize("model", OPTIONS.values(), ids=OPTIONS)
def test_every_option_converges_to_a_point_that_scipy_cannot_better(model):
    found = fit(model)
    assert (found.failure, found.starts_agreeing) == (None, 5)

    def objective(theta):
        at = measure(model, theta[None])
        return at.objective[0], at.gradient[0]

    assert scipy_minimize(objective, found.theta[0], jac=True, options={"gtol": 1e-4}).fun > found.objective - 1e-8


def test_precise_surveys_recover_a_known_stock():
    truth, surveys = simulate(seed=2, cv=0.01)
    stock = fit(model_of(truth, surveys)).stock
    assert stock.average_biomass[3:, 0] == pytest.approx(truth.average[3:], rel=0.05)
    assert stock.recruits[3:, 0] == pytest.approx(truth.recruits[3:], rel=0.05)
    assert stock.f[3:, 0] == pytest.approx(truth.f[3:], rel=0.05)


def test_noisy_surveys_put_the_truth_within_three_standard_errors(base):
    biomass = estimates(base, base.theta[:0], 1)["average_biomass_mt"]
    assert (np.abs(np.log(biomass.value / TRUTH.average)) < 3 * biomass.cv).all()
    assert np.median(biomass.cv) < 0.3


def test_a_long_lived_stock_is_recovered_from_one_survey_of_all_ages():
    f = np.interp(YEARS, [0, 15, 25, 37], [0.02, 0.5, 0.05, 0.1])
    truth = simulate_stock(np.random.default_rng(1).lognormal(6, 0.1, 38), f, m=0.15)
    index = survey(available(truth, "all", 0.5) / 1000, "all", 0.5, YEARS, sd=0.05)
    biology = replace(MODEL.biology, m=0.15)
    model = replace(MODEL, catch=truth.catch.to_numpy(), surveys=(index,), biology=biology, recruitment_sd=0.1)
    assert fit(model).stock.average_biomass[:, 0] == pytest.approx(truth.average, rel=0.12)


def test_a_long_history_of_hard_fishing_converges():
    """Under a given catch, such a stock magnifies a small change in an early recruitment thousands of times."""
    random, years = np.random.default_rng(1), np.arange(60)
    truth = simulate_stock(random.lognormal(6, 0.7, 60), np.interp(years, [0, 25, 59], [0.05, 0.7, 0.3]), m=0.1)
    seen = {sees: available(truth, sees, 0.5) * random.lognormal(0, 0.1, 60) for sees in ("recruits", "older")}
    indices = tuple(survey(index, sees, 0.5, years[1:], sd=0.1) for sees, index in seen.items())
    found = fit(replace(MODEL, catch=truth.catch.to_numpy(), surveys=indices, biology=replace(MODEL.biology, m=0.1)))
    biomass = estimates(found, found.theta[:0], 1)["average_biomass_mt"]
    assert found.failure is None
    assert (np.abs(np.log(biomass.value / truth.average)) < 3 * biomass.cv)[10:].all()
    assert 0.01 < biomass.cv[-1] < 0.2


@pytest.mark.parametrize("extra", [replace(SURVIVAL, q=1), survey(available(TRUTH, "all", 0.5), "all", 0.5, q=1)])
def test_survival_rates_or_absolute_biomass_set_the_scale(extra):
    found = fit(plus(replace(extra, sd=extra.sd / 100)))
    assert found.stock.average_biomass[4:-2, 0] == pytest.approx(TRUTH.average[4:-2], rel=0.05)


def test_a_covariate_recovers_a_change_of_gear(base):
    changed = MODEL.surveys[0].at > 20
    shifted = replace(MODEL.surveys[0], ln_index=MODEL.surveys[0].ln_index + 0.7 * changed, covariates={"net": changed})
    [delta] = parameters(fit(replace(MODEL, surveys=(shifted, *MODEL.surveys[1:]))), "delta")
    assert delta["estimate"] == pytest.approx(0.7, abs=2 * delta["se"])
    assert 0.1 < delta["se"] < 0.2


def test_the_error_of_q_matches_the_curvature_of_its_profile(base):
    q = parameters(base, "q")[0]
    steps = [fit(with_q(MODEL, q["survey"], q["estimate"] * np.exp(step))).objective for step in (-0.01, 0.01)]
    assert (sum(steps) - 2 * base.objective) / 0.01**2 == pytest.approx(q["cv"] ** -2, rel=0.01)


def test_a_survey_without_weight_changes_nothing_until_its_q_is_held(base):
    idle = plus(replace(SURVIVAL, weight=0))
    assert fit(idle).objective == pytest.approx(base.objective)
    assert parameters(fit(with_q(idle, "extra", 1.2)), "q")[-1]["estimate"] == pytest.approx(1.2, rel=0.01)


def test_a_tiny_catch_cv_is_exact_catch(base):
    assert fit(replace(MODEL, catch_cv=1e-3)).stock.f == pytest.approx(base.stock.f, rel=1e-3)


def stock_with_curve(curve):
    """Each pass gets one more year's recruits right, as they depend on the year before."""
    recruits, noise = np.full(38, 2e4), np.random.default_rng(1).lognormal(0, 0.03, 38)
    for _ in range(40):
        truth = simulate_stock(recruits, TRUTH.f.to_numpy())
        recruits = (curve(truth.older.shift(1).bfill()) * noise).to_numpy()
    indices = tuple(survey(available(truth, sees, 0.5), sees, 0.5, sd=0.01, q=1) for sees in ("recruits", "older"))
    return replace(MODEL, catch=truth.catch.to_numpy(), surveys=indices, beverton_holt=True, recruitment_age=1)


def test_a_beverton_holt_curve_is_recovered():
    found = fit(stock_with_curve(lambda spawners: 3e4 * spawners / (8e3 + spawners)))
    assert parameters(found, "asymptotic_recruitment_mt")[0]["estimate"] == pytest.approx(3e4, rel=0.1)
    assert parameters(found, "half_saturation_mt")[0]["estimate"] == pytest.approx(8e3, rel=0.25)


def test_recruitment_that_falls_with_spawners_converges_to_a_flat_curve():
    found = fit(stock_with_curve(lambda spawners: 2e4 * (spawners / 2e4) ** -0.3))
    assert (found.failure, curve_limit(found)) == (None, "constant")
    assert np.isnan(parameters(found, "half_saturation_mt")[0]["estimate"])


def test_surveys_that_rise_with_the_catch_leave_the_stock_unbounded():
    catch = 100.0 * (1 + 9 * (YEARS % 2))
    rising = survey(np.roll(catch, 1) ** 0.3, "older", 0)
    assert fit(replace(MODEL, catch=catch, surveys=(rising,))).failure == Failure.UNBOUNDED


def test_a_replicate_equals_a_fit_to_its_data(base):
    offsets = bootstrap.draw_offsets(base, 1, "surveys", np.random.default_rng(1))
    changes = np.split(offsets[0], np.cumsum([len(s.at) for s in MODEL.surveys]))
    redrawn = tuple(replace(s, ln_index=s.ln_index + s.sd * by) for s, by in zip(MODEL.surveys, changes, strict=False))
    assert bootstrap.refit(base, offsets) == pytest.approx(fit(replace(MODEL, surveys=redrawn)).theta, abs=1e-4)
    own = residual_rows(base, 0).query("survey == @MODEL.surveys[0].name").standardized.to_numpy()
    assert np.abs((own + changes[0])[:, None] - (own - own.mean())).min(axis=1).max() < 1e-9


def test_the_bootstrap_agrees_with_the_delta_method_when_the_cvs_are_right(base):
    replicates = bootstrap.refit(base, bootstrap.draw_offsets(base, 200, "all", np.random.default_rng(1)))
    biomass = estimates(base, replicates, 1)["average_biomass_mt"]
    assert np.log(biomass.usable_draws).std(axis=1) == pytest.approx(biomass.cv, rel=0.3)


def test_limits_fall_back_on_the_delta_method_when_most_replicates_fail():
    draws = np.arange(1.0, 102)[None]
    assert Estimate(np.array([50.0]), np.array([5.0]), draws).limits.ravel() == pytest.approx([11, 91])
    failed = Estimate(np.array([50.0]), np.array([5.0]), np.where(draws > 40, np.nan, draws))
    assert failed.limits.ravel() == pytest.approx(50 * np.exp([-0.128155, 0.128155]))
    assert failed.chance_above(50 * np.exp(0.128155)) == pytest.approx(0.1, abs=1e-5)
