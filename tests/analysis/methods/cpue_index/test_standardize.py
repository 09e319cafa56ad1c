"""Least-squares means, back-transformation, selection and influence, on simulated trips."""

import math

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from scipy.special import expit

from benchmarks.cpue_index_coverage import simulate
from fishhouse.analysis.fitting import glm
from fishhouse.analysis.methods.cpue_index import delta, models
from fishhouse.analysis.methods.cpue_index.effects import influence
from fishhouse.analysis.methods.cpue_index.models import formula
from fishhouse.analysis.methods.cpue_index.year_means import confounded_with_year, cut_off_years, least_squares_means
from tests.analysis.methods.cpue_index.logbooks import simulated_trips, standardized

TRIPS = simulated_trips(1, n=1500)
POSITIVES = TRIPS[TRIPS.cpue > 0]


def test_finney_is_lo_series_as_printed():
    def g(t, m):
        terms = (m**k * (m + 2 * k) / math.prod(range(m, m + 2 * k + 1, 2)) for k in range(40))
        return sum(term * (m / (m + 1)) ** k * t**k / math.factorial(k) for k, term in enumerate(terms))

    for m in (1, 7, 5000):
        t = np.array([-0.4, 0, 0.5, 3])
        np.testing.assert_allclose(delta.finney(t, m), [g(each, m) for each in t], rtol=1e-12)


def test_the_lognormal_mean_and_its_variance_are_unbiased_in_small_samples():
    logs = np.random.default_rng(1).normal(0, 0.8, (200_000, 6))
    s2 = logs.var(axis=1, ddof=1)
    rate = delta.lognormal_rate(logs.mean(axis=1), s2 / 6, s2, 5)
    assert rate.value.mean() == pytest.approx(np.exp(0.32), rel=0.003)
    assert rate.variance.mean() == pytest.approx(rate.value.var(), rel=0.03)


@pytest.mark.parametrize("positive", ["gamma", "poisson"])
def test_gamma_and_poisson_give_the_plain_mean_when_year_is_the_only_factor(positive):
    years = POSITIVES.groupby("year")
    expected = years.cpue.mean() if positive == "gamma" else years.fish.sum() / years.effort.sum()
    np.testing.assert_allclose(standardized(TRIPS, [], positive=positive).parts["positive"].estimate.value, expected)


def test_gamma_tests_and_equal_margins_against_statsmodels():
    part = standardized(TRIPS, ["vessel"], positive="gamma", margins="equal", selection="all").parts["positive"]
    gamma = sm.families.Gamma(sm.families.links.Log())
    small, large = (smf.glm(f"cpue ~ C(year){more}", POSITIVES, family=gamma).fit() for more in ("", " + vessel"))
    assert part.trials[-1].chisq == pytest.approx((small.deviance - large.deviance) / large.scale, rel=1e-5)
    mean_2002 = large.t_test([1, 1, 0, 0, 0.2, 0.2, 0.2, 0.2])
    assert part.estimate.value[1] == pytest.approx(np.exp(mean_2002.effect[0]), rel=1e-5)
    assert part.estimate.cv[1] == pytest.approx(mean_2002.sd[0, 0], rel=1e-5)


def test_correlated_variance_adds_the_cross_term():
    plain, joined = (standardized(TRIPS, ["vessel"], variance=v) for v in ("independent", "correlated"))
    c, p = plain.parts["positive"].estimate, plain.parts["binomial"].estimate
    added = 2 * c.value * p.value * np.corrcoef(c.value, p.value)[0, 1] * np.sqrt(c.variance * p.variance)
    np.testing.assert_allclose(joined.index.variance, plain.index.variance + added)


def test_influence_is_the_mean_coefficient_of_the_years_trips():
    model = standardized(TRIPS, ["vessel"], selection="all").parts["positive"].model
    theirs = smf.ols("np.log(cpue) ~ C(year) + vessel", POSITIVES).fit().params
    effect = POSITIVES.vessel.map(lambda vessel: theirs.get(f"vessel[T.{vessel}]", 0))
    expected = np.exp(effect.groupby(POSITIVES.year).mean() - effect.mean())
    np.testing.assert_allclose(influence(model, ("vessel",)), expected)


def test_a_redundant_factor_is_dropped_and_changes_nothing():
    trips = TRIPS.assign(era=TRIPS.year > 2002, same=1, twin=TRIPS.vessel)
    many = standardized(trips, ["season", "era", "same", "twin", "vessel", "month"], selection="all")
    assert many.parts["binomial"].component.fixed_by_year(many.candidates) == ["era"]
    assert formula(many.parts["binomial"].terms) == "year + vessel + month"
    np.testing.assert_allclose(many.index.value, standardized(trips, ["vessel", "month"], selection="all").index.value)


def test_year_confounded_with_vessel_has_no_index():
    trips = TRIPS.assign(vessel=TRIPS.vessel + np.where(TRIPS.year == 2004, " new", ""))
    result = standardized(trips, ["vessel", "month"], selection="all", penalty="firth")
    assert np.isnan(result.index.value).all()
    assert confounded_with_year(result.parts["positive"].model) == [("vessel",)]
    assert cut_off_years(result.parts["positive"].model).tolist() in (
        [False, False, False, True],
        [True, True, True, False],
    )


def test_factors_that_share_a_level_fall_back_on_observed_weights():
    trips = TRIPS.assign(area=TRIPS.area.where(TRIPS.vessel != "V0", 0), caught=(TRIPS.cpue > 0).astype(int))
    part = standardized(trips, ["vessel", "area"], selection="all").parts["binomial"]
    theirs = smf.logit("caught ~ C(year) + vessel + I(area == 1) + I(area == 2)", trips).fit(disp=False)
    assert part.margins == "observed"
    assert least_squares_means(part.model, "equal").mean[2] == pytest.approx(
        theirs.predict(trips.assign(year=2003), which="linear").mean()
    )


def test_separation_by_a_combination_leaves_no_mean_unless_firth():
    """No year or vessel is all positive, but A is in 2002 and B is never positive in 2001."""
    cells = {(2001, "A"): 0.5, (2002, "A"): 1, (2001, "B"): 0, (2002, "B"): 0.5}
    rows = [(*cell, (1 + trip) * (trip < 10 * share), 1.0) for cell, share in cells.items() for trip in range(10)]
    trips = pd.DataFrame(rows, columns=["year", "vessel", "cpue", "effort"]).astype({"cpue": float})
    plain, firth = (
        standardized(trips, ["vessel"], selection="all", penalty=p).parts["binomial"] for p in ("none", "firth")
    )
    assert plain.model.fit.separated.sum() == 2
    assert np.isnan(plain.estimate.value).all()
    assert 0 < firth.estimate.value[0] < 0.5 < firth.estimate.value[1] < 1


def test_firth_with_year_alone_adds_half_a_trip_to_each_outcome():
    trips = TRIPS.assign(cpue=TRIPS.cpue + (TRIPS.year == 2002))
    counts = (trips.cpue > 0).groupby(trips.year).agg(["sum", "size"])
    p = standardized(trips, [], penalty="firth").parts["binomial"].estimate
    np.testing.assert_allclose(p.value, (counts["sum"] + 0.5) / (counts["size"] + 1))
    assert (p.variance > 0).all()


def test_an_interaction_enters_and_its_means_average_the_combinations():
    trips = TRIPS.assign(cpue=TRIPS.cpue * np.exp((TRIPS.area == 1) * TRIPS.season))
    part = standardized(trips, ["area", "season"], interactions=True, margins="equal").parts["positive"]
    assert part.terms[-1] in [("area", "season"), ("season", "area")]
    theirs = smf.ols("np.log(cpue) ~ C(year) + C(area) * C(season)", trips[trips.cpue > 0]).fit()
    grid = trips[["area", "season"]].drop_duplicates().assign(year=2003)
    assert least_squares_means(part.model, "equal").mean[2] == pytest.approx(theirs.predict(grid).mean())


def test_opposed_trends_are_reported_even_if_neither_factor_enters():
    trips = TRIPS.assign(zone=TRIPS.trip_id % 2)
    trips["cpue"] *= np.exp((trips.zone - 0.5) * (trips.year - 2002.5))
    part = standardized(trips, ["zone", "vessel"], interactions=True).parts["positive"]
    assert [trial.term for trial in part.trials if trial.outcome == "would enter"] == [("year", "zone")]
    assert set(part.terms) == {("vessel",), ("year",)}


def test_a_fit_that_fails_gives_no_number(monkeypatch):
    monkeypatch.setattr(glm, "MAX_ITERATIONS", 2)
    result = standardized(TRIPS, ["vessel"])
    assert result.parts["binomial"].failure == "did not converge"
    assert np.isnan(result.index.value).all()
    monkeypatch.setattr(models, "MOST_CROSS_PRODUCTS", 10)
    assert standardized(TRIPS, ["vessel"], selection="all").parts["positive"].failure == "has too many levels to fit"


def test_too_few_trips_give_no_cv():
    trips = pd.DataFrame({"year": [2001, 2001, 2002, 2002], "cpue": [1.0, 0, 2, 0], "effort": 1.0})
    assert np.isnan(standardized(trips, []).index.value).all()
    result = standardized(trips, [], positive="gamma")
    np.testing.assert_allclose(result.index.value, [expit(0), 1])
    assert np.isnan(result.index.cv).all()


@pytest.mark.parametrize("positive", ["lognormal", "gamma", "poisson"])
def test_the_index_recovers_a_trend_that_the_nominal_rate_misses(positive):
    found = simulate(positive, trips_per_year=200, replicates=20)
    assert found["index_error_pct"] < 12 and found["nominal_error_pct"] > 30
    assert 90 < found["coverage_pct"] < 100
