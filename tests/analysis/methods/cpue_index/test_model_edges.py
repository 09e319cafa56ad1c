"""Random terms, covariates and count models where a parameter is at a limit, or the design is awkward."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from fishhouse.analysis.fitting import descent
from fishhouse.analysis.fitting.counts import CountFit
from fishhouse.analysis.methods.cpue_index.effects import influences
from fishhouse.analysis.methods.cpue_index.fit_cautions import find_in_fits
from fishhouse.analysis.methods.cpue_index.settings import Settings
from fishhouse.analysis.methods.cpue_index.standardize import index_by_step, standardize
from tests.analysis.methods.cpue_index.test_models_against_r import records

RECORDS = records(900)
MIXED = {"random": ["vessel", "year:area"], "covariates": {"depth": 3}}
INFLATED = {"distribution": "zero_inflated", "zero_factors": ["area"], "covariates": {"depth": 3}}
COUNTS = {"distribution": "negative_binomial"}


def fitted(trips, factors, **given):
    """The result, and the codes of its findings."""
    settings, codes = Settings(**{"method": "cpue_index", "trips": "t", "selection": "all", **given}), set()
    result = standardize(trips, ["year", *factors], settings)
    find_in_fits(result, settings, lambda code, **_: codes.add(code))
    return result, codes


def with_fish(fish):
    return RECORDS.assign(fish=fish, cpue=fish / RECORDS.effort)


@pytest.mark.parametrize("given", [MIXED, INFLATED], ids=["mixed", "inflated"])
def test_order_and_units_change_nothing_and_the_last_step_is_the_index(given):
    result, codes = fitted(RECORDS, ["area"], **given)
    other = RECORDS.sample(frac=1, random_state=1).eval(
        "depth = 5 - 3.28 * depth\neffort = 60 * effort\ncpue = cpue / 60"
    )
    index = fitted(other, ["area"], **given)[0].index
    np.testing.assert_allclose([60 * index.value, index.cv], [result.index.value, result.index.cv], rtol=1e-4)
    steps = dict(index_by_step(result, Settings(method="cpue_index", trips="t", **given)))
    np.testing.assert_allclose(list(steps.values())[-1].value, result.index.value)
    assert set(influences(result).factor) == set(steps) - {"year"} and not codes


def test_the_count_likelihood_and_its_derivatives():
    best = fitted(RECORDS, ["area"], **INFLATED)[0].parts["count"].model.whole
    point = CountFit(best.data, best.at + 0.1)
    counts = stats.nbinom(point.theta, point.theta / (point.theta + point.mean))
    chance = point.excess * (RECORDS.fish == 0) + (1 - point.excess) * counts.pmf(RECORDS.fish)
    assert point.value == pytest.approx(-np.log(chance).sum())
    np.testing.assert_allclose(point.up_to(3), point.excess + (1 - point.excess) * counts.cdf(3))
    pairs = [[CountFit(best.data, point.at + way * nudge) for way in (1, -1)] for nudge in 1e-5 * np.eye(len(point.at))]
    np.testing.assert_allclose([(a.value - b.value) / 2e-5 for a, b in pairs], point.gradient, atol=1e-5)
    np.testing.assert_allclose([(a.gradient - b.gradient) / 2e-5 for a, b in pairs], point.curvature, atol=1e-5)


def test_quantile_residuals_are_normal_under_the_right_model():
    random = np.random.default_rng(1)
    fish = (random.random(900) < 0.6) * random.negative_binomial(2, 2 / (2 + RECORDS.effort))
    model = fitted(with_fish(fish), [], distribution="zero_inflated")[0].parts["count"].model
    assert stats.kstest(model.quantile_residuals(random), "norm").pvalue > 0.1


def test_without_excess_zeros_or_spread_the_index_is_the_poissons():
    trips = with_fish(np.random.default_rng(1).binomial(2 * RECORDS.hours, 0.5))
    years = trips.groupby("year")
    for given in (COUNTS, {"distribution": "zero_inflated"}):
        index = fitted(trips, [], **given)[0].index
        np.testing.assert_allclose(index.value, years.fish.sum() / years.effort.sum(), rtol=1e-5)
        np.testing.assert_allclose(index.cv, years.fish.sum() ** -0.5, rtol=1e-3)


def test_a_count_index_averages_over_an_interaction_and_the_zeros_that_share_its_factor():
    trips = with_fish(RECORDS.fish * np.where((RECORDS.area == 1) & (RECORDS.noise < 2), 6, 1))
    part = fitted(trips, ["area", "noise"], distribution="zero_inflated", zero_factors="area", interactions=True)[
        0
    ].parts["count"]
    assert ("area", "noise") in part.terms
    predicted = trips.assign(rate=(1 - part.model.whole.excess) * part.model.whole.mean / trips.effort)
    cells = predicted.groupby(["year", "area", "noise"]).rate.mean()
    assert len(cells) == 6 * 3 * 4
    np.testing.assert_allclose(part.estimate.value, cells.groupby("year").mean())


def test_a_count_model_that_is_aliased_says_so():
    shared = RECORDS.assign(noise=RECORDS.noise.where(RECORDS.area > 0, 9))
    result, codes = fitted(shared, ["area", "noise"], **COUNTS)
    assert codes == {"observed_margins_used"} and np.isfinite(result.index.cv).all()
    result, codes = fitted(RECORDS.assign(area=RECORDS.area + 3 * (RECORDS.year > 2003)), ["area"], **COUNTS)
    assert "year_confounded" in codes and np.isnan(result.index.value).all()


def test_a_random_term_that_the_factors_absorb_changes_nothing():
    trips = RECORDS.assign(port=RECORDS.vessel // 5)
    result, codes = fitted(trips, ["vessel"], random="port")
    plain = fitted(trips, ["vessel"])[0].index
    np.testing.assert_allclose([result.index.value, result.index.cv], [plain.value, plain.cv], rtol=1e-4)
    assert codes == {"random_term_absorbed"}


def test_random_terms_with_a_level_that_is_all_positive_or_never():
    fish = np.where(RECORDS.vessel == 0, 0, RECORDS.fish) + (RECORDS.area == 2)
    result, codes = fitted(with_fish(fish), ["area"], random="vessel")
    kept = fitted(with_fish(fish)[RECORDS.area < 2], ["area"], random="vessel")[0]
    np.testing.assert_allclose(result.parts["binomial"].estimate.cv, kept.parts["binomial"].estimate.cv, rtol=1e-4)
    assert codes == {"level_all_positive"}
    result, _ = fitted(with_fish(RECORDS.fish + 1), ["area"], random="vessel")
    assert (result.parts["binomial"].estimate.value == 1).all() and np.isfinite(result.index.cv).all()


def test_a_year_interaction_is_no_finding_once_it_is_random():
    trips = with_fish(RECORDS.fish * np.where(RECORDS.area == 1, 2 ** (RECORDS.year - 2001), 1))
    assert fitted(trips, ["area"], interactions=True)[1] == {"year_interaction"}
    assert not fitted(trips, ["area"], interactions=True, random="area:year")[1]


def test_covariates_that_tell_nothing_are_dropped():
    trips = RECORDS.assign(same=7.0, warm=RECORDS.year % 3, deep=(RECORDS.depth > 90) * 1.0)
    result, codes = fitted(trips, [], covariates={"same": 3, "warm": 1, "deep": 4})
    assert codes == {"factor_fixed_by_year", "spline_knots_tied", "redundant_term"}
    np.testing.assert_allclose(result.index.value, fitted(trips, [], covariates={"deep": 1})[0].index.value)


@pytest.mark.parametrize("given", [MIXED, COUNTS], ids=["mixed", "counts"])
def test_a_fit_that_does_not_converge_is_no_number(monkeypatch, given):
    monkeypatch.setattr(descent, "MAX_ITERATIONS", 1)
    result, codes = fitted(RECORDS, ["area"], **given)
    assert np.isnan(result.index.value).all() and "index_model_failed" in codes


def test_a_level_for_every_record_has_no_fit():
    result, _ = fitted(RECORDS.assign(trip=RECORDS.index), [], random="trip")
    assert "a level for every record" in result.parts["positive"].failure


def test_influence_on_the_index_counts_both_components():
    """The later year fishes where the species is met more often, but in the same numbers."""
    cells = {(2001, "a"): (180, 0.2), (2001, "b"): (20, 0.8), (2002, "a"): (20, 0.2), (2002, "b"): (180, 0.8)}
    rows = [(*cell, (i < n * p) * (1.0 + i % 2), 1.0) for cell, (n, p) in cells.items() for i in range(n)]
    found = influences(fitted(pd.DataFrame(rows, columns=["year", "area", "cpue", "effort"]), ["area"])[0])
    np.testing.assert_allclose(found.groupby("year").on_index.prod(), [0.26 / 0.5, 0.74 / 0.5], rtol=0.05)
