import re

import numpy as np
import pandas as pd
import pytest
from pydantic import ValidationError

from fishhouse.analysis.methods.growth.settings import Settings
from fishhouse.common.errors import DataError, ProjectError
from tests.projects import exclusions, paper_on, paper_text, run_project, sources, warnings

FISH = """
    year,month,age,length_mm,weight_kg,count
    2001,3,1,118,0.021,3
    2001,9,1,160,0.048,1
    2001,3,2,205,0.110,2
    2001,9,2,228,0.140,4
    2001,3,3,270,0.250,1
    2002,9,3,281,0.270,2
    2002,3,4,300,0.345,5
    2002,9,5,335,0.450,1
    2002,3,7,350,0.560,2
    2002,9,9,381,0.680,1
    2002,3,12,392,0.760,1
    """
FAULTY = """2002,3,,300,,1
    2002,3,4,,0.3,1
    2002,3,4,300,0.3,0
    2002,,4,300,-1,1
    """
ALL = ["length_weight", "von_bertalanffy", "sloped_von_bertalanffy", "weight_von_bertalanffy", "schnute"]
EVERYTHING = f'models = {ALL}\nage_offset = "month / 12"\nrecruitment_age = 2.5'
# R 4's nls on the rows of FISH repeated count times: estimates, standard errors, residual SE, first correlation, AIC.
FROM_R = {
    "length_weight": ({"a": (1.0763e-08, 2.67439e-09), "b": (3.02688, 0.0426503)}, 0.0103544, -0.99969, -141.057),
    "von_bertalanffy": (
        {"linf": (390.041, 3.82156), "k": (0.362391, 0.0123568), "t0": (0.254267, 0.04577)},
        4.98499,
        -0.85105,
        143.9525,
    ),
    "sloped_von_bertalanffy": (
        {
            "linf": (342.096, 18.1804),
            "k": (0.448331, 0.0419491),
            "t0": (0.337668, 0.0531282),
            "slope": (4.19762, 1.64816),
        },
        4.522522,
        -0.97196,
        140.2941,
    ),
    "weight_von_bertalanffy": (
        {"winf": (1.02037, 0.0715873), "k": (0.129942, 0.0150376), "t0": (1.28674, 0.0780041)},
        0.02293399,
        -0.96846,
        -103.5996,
    ),
    "schnute": (
        {"v": (0.0278882, 0.00906148), "big_v": (0.148826, 0.00565864), "rho": (0.878146, 0.0132052)},
        0.02293399,
        0.76530,
        -103.5996,
    ),
}


def analysis(name, settings, fish="fish"):
    return f'[analyses.{name}]\nmethod = "growth"\nfish = "{fish}"\n{settings}\n'


def simulated():
    """Zone 1 grows and has many vessels; zone 2 has two ages; zone 3 grows and has one vessel."""
    random = np.random.default_rng(1)
    zone = np.repeat([1, 2, 3], [400, 20, 100])
    age = np.where(zone == 2, random.integers(1, 3, 520), random.integers(1, 9, 520))
    length = (400 * (1 - np.exp(-0.3 * (age + 1))) * random.normal(1, 0.07, 520)).round()
    return pd.DataFrame(
        {
            "year": random.integers(2001, 2004, 520),
            "zone": zone,
            "vessel": np.where(zone == 3, 1, random.integers(1, 30, 520)),
            "age": age,
            "length_mm": length,
            "weight_kg": 1e-8 * length**3 * random.lognormal(0, 0.1, 520),
            "length_type": np.where(np.arange(520) == 0, "TOTAL LENGTH", "FORK LENGTH"),
        }
    )


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("growth")


@pytest.fixture(scope="module")
def project(folder):
    calculated = "SELECT year, age, length_mm, a * pow(length_mm, b) AS weight_kg FROM many, lengths.weight_conversions"
    toml = (
        sources(fish="fish")
        + 'extra = ["month"]\n'
        + sources(many="fish")
        + 'extra = ["zone"]\n'
        + analysis("every", EVERYTHING)
        + analysis("zones", 'models = ["von_bertalanffy", "length_weight"]\nby = "zone"', "many")
        + analysis("years", 'models = "length_weight"\nby = "year"', "many")
        + analysis(
            "lengths", 'models = ["length_weight", "schnute"]\nweights = "from_length"\nrecruitment_age = 0', "many"
        )
        + analysis("by_hand", 'models = ["schnute"]\nrecruitment_age = 0', calculated)
        + analysis("nothing", 'models = ["von_bertalanffy"]\nwhere = "zone = 2"', "many")
        + paper_on("every", "zones", "nothing")
    )
    return run_project(folder, toml, fish=FISH + FAULTY, many=simulated())


@pytest.mark.parametrize("model", FROM_R)
def test_counts_are_frequencies_and_the_fits_are_those_of_r(project, model):
    expected, residual_se, correlation, aic = FROM_R[model]
    found = project.sql(f"FROM every.parameters WHERE model = '{model}'").set_index("parameter")
    for name, values in expected.items():
        assert tuple(found.loc[name, ["estimate", "se"]]) == pytest.approx(values, rel=1e-4, abs=0)
    fit = project.sql(f"FROM every.fits WHERE model = '{model}'").iloc[0]
    assert (fit.fish, fit.df) == (23, 23 - len(expected))
    assert (fit.residual_se, fit.aic) == pytest.approx((residual_se, aic), rel=1e-5)
    pairs = project.sql(f"FROM every.correlations WHERE model = '{model}'").set_index(["parameter", "other_parameter"])
    assert pairs.correlation[tuple(expected)[:2]] == pytest.approx(correlation, abs=1e-4)


def test_rows_that_no_model_can_use_are_counted(project):
    assert exclusions(project, "every") == {
        ("fish", "blank age and blank weight"): 1,
        ("fish", "blank length"): 1,
        ("fish", "zero or negative count"): 1,
        ("fish", "blank age_offset and zero or negative weight"): 1,
    }


def test_the_density_holds_every_fish(project):
    assert project.sql("SELECT sum(fish) AS n FROM every.density GROUP BY relation").n.tolist() == [23, 23, 23]


def test_a_group_that_cannot_be_fitted_is_null_with_a_warning(project):
    fitted = project.sql("FROM zones.parameters WHERE model = 'von_bertalanffy'").groupby("zone").estimate.count()
    assert fitted.to_dict() == {1: 3, 2: 0, 3: 3}
    assert "The von Bertalanffy model has no estimates (zone 2)" in warnings(project, "zones")


def test_doubtful_input_and_an_unusable_j_are_warned_of(project):
    assert "FORK LENGTH and TOTAL LENGTH" in warnings(project, "zones")
    assert "Raise recruitment_age from 0" in warnings(project, "lengths")


def test_weights_from_length_are_those_of_the_fitted_relation(project):
    query = "SELECT estimate FROM {}.parameters WHERE model = 'schnute' ORDER BY parameter"
    found, expected = (project.sql(query.format(name)).estimate.tolist() for name in ("lengths", "by_hand"))
    assert found == pytest.approx(expected, rel=1e-6)


def test_each_years_relation_is_that_of_an_analysis_by_year(project):
    years = project.sql("FROM lengths.length_weight_by_year ORDER BY year")
    alone = project.sql("FROM years.parameters WHERE parameter = 'b' ORDER BY year")
    assert years.b.tolist() == pytest.approx(alone.estimate.tolist())
    average = project.sql("FROM lengths.length_weight_average").iloc[0]
    assert average.mean_b == pytest.approx(np.average(alone.estimate, weights=years.fish))


def test_the_paper_quotes_the_fits_but_not_that_of_a_single_vessel(project, folder):
    text = paper_text(folder / "out" / "paper.html")
    linf = project.sql("FROM zones.parameters WHERE parameter = 'linf'").set_index("zone").estimate
    assert f"{linf[1]:.1f}" in text
    assert not re.search(rf"{linf[3]:.1f}|{linf[3]:.0f} mm", text)
    assert "A dash marks a model that could not be fitted" in text
    assert "No growth curve can be reported" in text
    assert "Schnute 1985" in text
    assert "not available" not in text


def test_fish_without_the_measurements_are_an_error_that_says_why(bench):
    toml = sources(fish="fish") + analysis("curves", 'models = ["length_weight"]')
    with pytest.raises(DataError, match="2 blank weight"):
        bench.run(toml, fish="year,length_mm\n2001,200\n2001,300\n")


@pytest.mark.parametrize(
    ("settings", "fix"),
    [
        ({"models": ["schnute"]}, "recruitment_age"),
        ({"models": ["weight_von_bertalanffy"], "weights": "from_length"}, "needs length_weight"),
    ],
)
def test_incomplete_settings_name_the_fix(settings, fix):
    with pytest.raises(ValidationError, match=fix):
        Settings(method="growth", fish="fish", **settings)


@pytest.mark.parametrize("name", ["model", "parameter", "df"])
def test_a_group_cannot_bear_the_name_of_a_result_column(bench, name):
    toml = sources(fish="fish") + f'derive = {{ {name} = "year" }}\n'
    with pytest.raises(ProjectError, match=f'a column "{name}" of their own'):
        bench.run(toml + analysis("curves", f'models = ["length_weight"]\nby = "{name}"'), fish=FISH)
