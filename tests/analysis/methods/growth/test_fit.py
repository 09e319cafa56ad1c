import numpy as np
import pytest
from scipy.optimize import curve_fit

from fishhouse.analysis.methods.growth.curves import Means, curve_of, von_bertalanffy
from fishhouse.analysis.methods.growth.fit import NoFit, fit_curve


def fit(model, x, y, recruitment_age=None):
    x, y = np.asarray(x, float), np.asarray(y, float)
    return fit_curve(curve_of(model, recruitment_age), Means(x, y, np.ones(len(x))), 0)


def test_schnute_parameters_are_those_printed_for_the_butterfish_curve():
    # NEFSC, 38th Stock Assessment Workshop: both forms of one curve, with recruitment at age 1.5.
    age = np.array([0.78, 1.13, 1.26, 1.78, 2.26, 3.78, 4.26, 6.26])
    weight = von_bertalanffy(age, 0.262838, 0.203254, 0.403999)
    found = fit("schnute", age, weight, 1.5)
    assert found.estimates == pytest.approx([0.00507862, 0.0524886, 0.816058], rel=2e-4)
    assert found.ratio(0, 1)[0] == pytest.approx(0.09675675, rel=2e-4)


SPECIES = {  # asymptote, k, t0, youngest, oldest
    "anchovy": (150, 1.6, -0.1, 0.2, 3),
    "larva in years": (30, 25, 0.001, 0.01, 0.2),
    "orange roughy": (400, 0.06, -0.4, 20, 130),
    "tuna": (3100, 0.09, -1.1, 1, 30),
    "weights of a goby": (0.004, 0.7, 0.3, 1, 6),
    "shark born large": (2800, 0.12, -4, 0, 25),
}


@pytest.mark.parametrize("species", SPECIES)
@pytest.mark.parametrize("model", ["von_bertalanffy", "sloped_von_bertalanffy", "schnute"])
def test_automatic_starts_do_as_well_as_a_fit_started_from_the_truth(species, model):
    asymptote, k, t0, youngest, oldest = SPECIES[species]
    random = np.random.default_rng(1)
    age = random.uniform(youngest, oldest, 600)
    truth = [asymptote, k, t0, 0.3 * asymptote / oldest][: 4 if model.startswith("sloped") else 3]
    size = von_bertalanffy(age, *truth) * random.normal(1, 0.05, len(age))
    estimates, covariance = curve_fit(von_bertalanffy, age, size, truth, xtol=1e-13, ftol=1e-13)
    found = fit(model, age, size, recruitment_age=youngest + 1)
    assert found.squares <= np.sum((size - von_bertalanffy(age, *estimates)) ** 2) * (1 + 1e-9)
    if model == "von_bertalanffy":
        assert found.estimates == pytest.approx(estimates, rel=1e-4)
        assert found.se == pytest.approx(np.sqrt(np.diag(covariance)), rel=1e-3)


@pytest.mark.parametrize(("length_unit", "weight_unit"), [(0.1, 1), (1, 1000), (0.001, 1e-3), (10, 1e6)])
def test_units_change_only_the_multiplier(length_unit, weight_unit):
    random = np.random.default_rng(2)
    length = random.uniform(80, 900, 300)
    weight = 8e-9 * length**3.1 * random.lognormal(0, 0.1, 300)
    plain, scaled = (
        fit("length_weight", length, weight),
        fit("length_weight", length * length_unit, weight * weight_unit),
    )
    a, b = plain.estimates
    assert scaled.estimates == pytest.approx([a * weight_unit / length_unit**b, b], rel=1e-6, abs=0)
    assert scaled.se[1] == pytest.approx(plain.se[1], rel=1e-6)


def test_the_standard_error_of_j_is_that_of_a_fit_with_j_as_a_parameter():
    random = np.random.default_rng(3)
    age = random.integers(1, 9, 400).astype(float)
    weight = von_bertalanffy(age, 2, 0.25, 0.2) * random.normal(1, 0.1, 400)

    def in_terms_of_j(age, j, big_v, rho):
        return j * big_v + big_v * (1 - j) * (1 - rho ** (age - 1)) / (1 - rho)

    estimates, covariance = curve_fit(in_terms_of_j, age, weight, [0.5, 0.7, 0.8])
    expected = (estimates[0], np.sqrt(covariance[0, 0]))
    assert fit("schnute", age, weight, 2).ratio(0, 1) == pytest.approx(expected, rel=1e-4)


AGES = np.arange(1.0, 9)


@pytest.mark.parametrize(
    ("age", "length"),
    [
        ([1, 1, 2, 2, 2], [10, 11, 20, 21, 22]),
        ([1, 2, 3], [10, 18, 22]),
        (AGES, 50 * AGES),
        (AGES, np.full(8, 300)),
        (AGES, 20 * AGES**2),
        (AGES, 200 + 300 * np.exp(-0.5 * AGES)),
        (AGES, [100, 310, 300, 305, 295, 300, 298, 297]),
    ],
    ids=["two ages", "no residuals", "straight", "flat", "speeding up", "shrinking", "a step"],
)
def test_sizes_that_do_not_determine_the_curve_give_no_fit(age, length):
    with pytest.raises(NoFit):
        fit("von_bertalanffy", age, length)
