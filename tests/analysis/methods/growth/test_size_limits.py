from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pydantic import ValidationError
from scipy.optimize import curve_fit

from fishhouse.analysis.methods.growth.curves import Means, curve_of, von_bertalanffy
from fishhouse.analysis.methods.growth.fit import NoFit, fit_curve
from fishhouse.analysis.methods.growth.settings import Settings
from fishhouse.analysis.methods.growth.truncated import fit_truncated
from tests.projects import exclusions, findings, paper_on, paper_text, run_project, sources

FROM_R = Path(__file__).with_name("from_r")
FISH, EXPECTED = (pd.read_csv(FROM_R / f"{name}.csv") for name in ("fish", "limited"))
PLAIN = curve_of("von_bertalanffy")


def fitted(curve, age, length, limit, scatter):
    age, length = np.asarray(age, float), np.asarray(length, float)
    limit = np.broadcast_to(limit, age.shape).astype(float)
    return fit_truncated(curve, Means(age, length, np.ones_like(age)), np.zeros_like(age), limit, scatter)


@pytest.mark.parametrize(("model", "scatter"), EXPECTED[["model", "scatter"]].drop_duplicates().values.tolist())
def test_the_fits_are_those_of_r(model, scatter):
    expected = EXPECTED[(EXPECTED.model == model) & (EXPECTED.scatter == scatter)]
    fit = fitted(curve_of(model), FISH.age, FISH.length_mm, FISH.limit_mm, scatter)
    assert fit.estimates == pytest.approx(expected.estimate.to_numpy(), rel=1e-4, abs=1e-4)
    assert fit.se == pytest.approx(expected.se.to_numpy(), rel=1e-3)
    assert fit.aic == pytest.approx(expected.aic.iloc[0], abs=1e-5)


def test_it_recovers_the_true_curve_where_least_squares_does_not():
    random, truth = np.random.default_rng(1), np.array([800, 0.2, -0.5])
    corrected, covered, plain = [], [], []
    for _ in range(40):
        age = np.minimum(random.geometric(0.2, 1500), 25).astype(float)
        length = von_bertalanffy(age, *truth) * random.normal(1, 0.12, len(age))
        age, length = age[length >= 450], length[length >= 450]
        ages, of_age, fish = np.unique(age, return_inverse=True, return_counts=True)
        means = Means(ages, np.bincount(of_age, length) / fish, fish.astype(float))
        squares = np.bincount(of_age, (length - means.y[of_age]) ** 2)
        fit = fit_truncated(PLAIN, means, squares, np.full(len(ages), 450.0), "cv")
        corrected.append(fit.estimates[:3])
        covered.append(abs(fit.estimates[:3] - truth) < 1.96 * fit.se[:3])
        plain.append(fit_curve(PLAIN, means, squares.sum()).estimates)
    assert (abs(np.mean(corrected, axis=0) - truth) < [6, 0.008, 0.2]).all()
    assert np.mean(covered) > 0.88
    assert (abs(np.mean(plain, axis=0) - truth) > [20, 0.04, 1.5]).all()


@pytest.mark.parametrize("seed", range(12))
def test_any_stock_is_fitted_without_a_starting_value(seed):
    random = np.random.default_rng(seed)
    linf, oldest = np.exp(random.uniform(np.log([100, 4]), np.log([3000, 80])))
    k, scatter = random.uniform(2.5, 7) / oldest, ("sd", "cv")[seed % 2]
    age = random.uniform(0, oldest, 2000).round(1)
    mean = von_bertalanffy(age, linf, k, -0.15 / k)
    length = mean + 0.1 * (mean if scatter == "cv" else linf / 2) * random.normal(size=2000)
    limit = np.where(random.random(2000) < 0.05 * (seed % 3), np.nan, 0.55 * linf)
    kept = ~(length < limit)
    fit = fitted(PLAIN, age[kept], length[kept], limit[kept], scatter)
    assert (abs(fit.estimates[:3] - [linf, k, -0.15 / k]) < 4 * fit.se[:3]).all()


@pytest.mark.parametrize("slope", [0, 30, -10])
def test_sizes_that_follow_no_curve_of_growth_are_not_fitted(slope):
    age = np.repeat(np.arange(1.0, 9), 2)
    with pytest.raises(NoFit):
        fitted(PLAIN, age, 400 + slope * age + np.tile([-20, 20], 8), 300, "sd")


def analysis(name, settings, fish="fish"):
    return f'[analyses.{name}]\nmethod = "growth"\nfish = "{fish}"\nmodels = "von_bertalanffy"\n{settings}\n'


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    counted = FISH.value_counts(dropna=False).reset_index().sample(frac=1, random_state=1)
    extra = pd.DataFrame({"age": [3, 3], "length_mm": [349, 304.8], "limit_mm": [350, 12 * 25.4], "count": [1, 1e-9]})
    dated = "SELECT *, CASE WHEN age > 2 THEN 2001 END AS year FROM fish"
    toml = (
        sources(fish="fish")
        + 'extra = ["limit_mm"]\n'
        + analysis("clean", 'size_limit_mm = "limit_mm"\nscatter = "cv"\nlength_unit = "cm"\nwhere = "count >= 1"')
        + analysis("inches", 'size_limit_mm = "limit_mm"', dated)
        + analysis("high", "size_limit_mm = 560")
        + analysis("low", 'size_limit_mm = "limit_mm / 25.4"')
        + analysis("idle", 'size_limit_mm = "CASE WHEN age < 0 THEN 300 END"')
        + analysis("plain", "")
        + analysis("partly_dated", "", dated)
        + paper_on("clean")
    )
    folder = tmp_path_factory.mktemp("limits")
    return run_project(folder, toml, fish=pd.concat([counted, extra])), folder


def estimates(project, table):
    return project.sql(f"FROM {table}").set_index("parameter").estimate.to_dict()


def test_counted_fish_without_years_give_the_same_fit_and_no_finding(project):
    expected = EXPECTED.query("model == 'von_bertalanffy' and scatter == 'cv'").set_index("parameter").estimate
    assert estimates(project[0], "clean.parameters") == pytest.approx(expected.to_dict(), rel=1e-4)
    assert findings(project[0], "clean") == {}


def test_a_fish_below_its_limit_is_excluded_and_one_at_it_is_not(project):
    assert exclusions(project[0], "inches") == {("fish", "shorter than the size limit"): 1}


def test_with_the_limit_ignored_the_fit_is_that_of_least_squares(project):
    found, expected = estimates(project[0], "low.uncorrected_parameters"), estimates(project[0], "plain.parameters")
    assert {name: found[name] for name in expected} == pytest.approx(expected, rel=1e-4)


def test_least_squares_leaves_out_a_fish_without_a_year_if_others_have_one(project):
    assert list(exclusions(project[0], "partly_dated")) == [("fish", "blank year")]


@pytest.mark.parametrize(("name", "code"), [("high", "too_high"), ("low", "too_low"), ("idle", "idle")])
def test_a_doubtful_limit_is_a_finding(project, name, code):
    assert f"size_limit_{code}" in findings(project[0], name)


def test_the_paper_shows_centimeters_and_the_uncorrected_fit(project):
    text, linf = paper_text(project[1] / "out" / "paper.html"), estimates(project[0], "clean.parameters")["linf"]
    assert f"asymptotic length of {linf / 10:.1f} cm" in text
    assert "limits were 35 cm and 40 cm" in text
    assert "Size limit ignored" in text


def test_a_limit_needs_a_curve_of_length():
    with pytest.raises(ValidationError, match="add von_bertalanffy"):
        Settings(method="growth", fish="fish", models=["length_weight"], size_limit_mm=300)


@pytest.mark.parametrize("model", ["von_bertalanffy", "sloped_von_bertalanffy"])
def test_a_search_on_pooled_ages_ends_at_the_fit_to_all_of_them(model):
    random, curve = np.random.default_rng(1), curve_of(model)
    age = random.uniform(0, 15, 21_000)
    length = von_bertalanffy(age, 500, 0.4, -0.5, 5) + random.normal(0, 40, len(age))
    expected, _ = curve_fit(von_bertalanffy, age, length, [500, 0.4, -0.5, 5][: len(curve.parameters)], xtol=1e-12)
    assert fit_curve(curve, Means(age, length, np.ones_like(age)), 0).estimates == pytest.approx(expected, rel=1e-5)
    assert fitted(curve, age, length, np.nan, "sd").estimates[:-1] == pytest.approx(expected, rel=1e-5)
