from importlib.resources import files

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import curve_fit

from fishhouse.analysis.methods.delay_difference.population.dynamics import Biology, mean_over_year, project, solve_f
from fishhouse.analysis.methods.delay_difference.population.fox import fox_curve
from fishhouse.analysis.methods.delay_difference.quantities import production
from fishhouse.examples.forage_stock.simulate import J, K, simulate_stock

DATA = files("fishhouse.examples") / "butterfish" / "data"


def column(values):
    return np.asarray(values, float)[:, None]


def test_the_published_parameters_give_table_b21_and_the_reference_points():
    published = pd.read_csv(DATA / "butterfish_model_estimates.csv")
    catch = column(published.f * published.average_biomass_mt)
    first = np.array([1000 * np.exp(3.8105)])
    stock = project(Biology(0.8, np.exp(-0.2033), 0.09677), first, column(published.recruitment_mt[1:]), catch)
    assert stock.average_biomass[:, 0] == pytest.approx(published.average_biomass_mt, rel=1e-3)
    assert stock.older[1:, 0] == pytest.approx(published.spawning_biomass_mt[1:], rel=1e-3)
    assert stock.f[:, 0] == pytest.approx(published.f, rel=1e-3)
    assert stock.growth[0] == pytest.approx(stock.growth[1], abs=1e-12)
    reference_points = np.ravel(fox_curve(stock.average_biomass[:-1], production(stock)[:-1]))
    assert reference_points == pytest.approx([12_175, 22_798], rel=0.015)


@pytest.mark.parametrize("m", [0.2, 0.8, 1.5])
def test_the_recursion_equals_a_stock_followed_cohort_by_cohort(m):
    """The cohorts start at equilibrium. Only the first year's rule differs, and its effect dies away."""
    f = np.random.default_rng(1).uniform(0, 1, 60) * (np.arange(60) > 25)
    truth, biology = simulate_stock(np.full(60, 100.0), f, m), Biology(m, np.exp(-K), J)
    first = np.array([100 * biology.unfished_per_recruit])
    assert truth.recruits[0] + truth.older[0] == pytest.approx(first[0])
    stock = project(biology, first, column(truth.recruits[1:]), column(truth.catch))
    assert stock.older[26:, 0] == pytest.approx(truth.older[26:], rel=0.01 if m < 0.5 else 1e-5)
    assert (stock.f[:26] == 0).all()


def test_f_takes_the_catch_or_is_nan():
    f, rate = (grid.ravel() for grid in np.meshgrid([0, 1e-6, 0.3, 1, 2.5], [-2, -0.3, 0, 0.3, 1]))
    assert solve_f(f * mean_over_year(rate - f)[0], rate) == pytest.approx(f, rel=1e-10)
    with np.errstate(all="ignore"):
        assert np.isnan(solve_f(np.array([0.99, 1.5, 50]), np.array([-0.5, 0.1, 0.5]))).all()


def test_the_fox_curve_equals_nonlinear_least_squares():
    random = np.random.default_rng(1)
    biomass = random.uniform(5e3, 6e4, 30)

    def curve(b, msy, k):
        return -np.e * msy * b / k * np.log(b / k)

    production = curve(biomass, 1e4, 7e4) + random.normal(0, 3e3, 30)
    (msy, k), _ = curve_fit(curve, biomass, production, [1e4, 7e4])
    assert np.ravel(fox_curve(column(biomass), column(production))) == pytest.approx([msy, k / np.e], rel=1e-6)


def test_production_that_accelerates_has_no_maximum():
    biomass = column(range(1, 9))
    assert np.isnan(fox_curve(biomass, biomass**2)).all()
