"""Surveys, covariates and count models, from files to result tables, findings and a paper."""

import re

import numpy as np
import pandas as pd
import pytest

from fishhouse import examples
from fishhouse.analysis.methods.cpue_index.settings import Settings
from fishhouse.common.errors import DataError, ProjectError
from tests.analysis.methods.cpue_index.logbooks import standardized
from tests.analysis.methods.cpue_index.test_models_against_r import records
from tests.bench import Bench
from tests.projects import exclusions, findings, paper_on, paper_text, run_project, sources

TOWS = records(700).rename(columns={"depth": "depth_m"}).reset_index(names="tow_id")
SOURCES = sources(catch="tow_catch", tows="tows") + 'extra = ["fish", "area", "warmth", "hours", "noise"]\n'
JOINED = 'catch = "catch"\nspecies = "gag"\n'
ANALYSES = {
    "joined": JOINED + 'factors = ["area"]\ncovariates = { depth_m = 3 }\nselection = "all"',
    "own": 'count = "fish"\nfactors = ["area"]\ncovariates = { depth_m = 3 }\nselection = "all"',
    "counts": JOINED + 'effort = "hours"\ndistribution = "negative_binomial"\nsample_name = "trap"\nby = "stratum"',
    "measured": JOINED + 'factors = ["depth_m"]',
}
FAULTY = (
    "SELECT * REPLACE (CASE tow_id WHEN '4' THEN NULL WHEN '5' THEN -999 ELSE warmth END AS warmth, "
    "if(tow_id = '6', -9, hours) AS hours, if(tow_id = '6', -9, 1) AS noise) FROM tows"
)


def analysis(name, settings, trips="tows"):
    return f'[analyses.{name}]\nmethod = "cpue_index"\ntrips = "{trips}"\n{settings}\n'


def files():
    """Each catch is split between two sexes, and one ship makes every tow."""
    caught = TOWS[TOWS.fish > 0]
    parts = {"F": caught.fish // 2, "M": caught.fish - caught.fish // 2}
    catch = pd.concat(caught[["tow_id"]].assign(species="gag", sex=sex, number=n) for sex, n in parts.items())
    places = {"latitude": 28 + TOWS.tow_id % 20 / 10, "longitude": -84 - TOWS.depth_m / 100}
    tows = TOWS.drop(columns=["effort", "cpue"]).assign(stratum=TOWS.tow_id % 2, vessel="Oregon", **places)
    return {"tows": tows.sample(frac=1, random_state=1), "catch": catch}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("survey")


@pytest.fixture(scope="module")
def project(folder):
    toml = SOURCES + "".join(analysis(*pair) for pair in ANALYSES.items())
    toml += analysis("faulty", JOINED + 'effort = "hours * noise"\ncovariates = { warmth = 1 }', FAULTY)
    return run_project(folder, toml + paper_on("joined", "counts"), **files())


def test_sexes_add_up_and_a_count_may_be_on_the_tow(project):
    tows = TOWS.assign(effort=1.0, cpue=TOWS.fish * 1.0)
    alone = standardized(tows, ["area"], covariates={"depth_m": 3}, selection="all").index
    for name in ("joined", "own"):
        annual = project.sql(f"FROM {name}.annual ORDER BY year")
        np.testing.assert_allclose(annual[["standardized_cpue", "cv"]].T, [alone.value, alone.cv])
        assert not findings(project, name) and not exclusions(project, name)


def test_stations_by_year(project):
    years = project.sql("SELECT stations, positive_stations, most_depth_m FROM joined.station_years ORDER BY year")
    by_hand = TOWS.groupby("year").agg(n=("fish", "size"), k=("fish", np.count_nonzero), depth=("depth_m", "max"))
    np.testing.assert_array_equal(years, by_hand)


def test_observed_and_expected_counts_each_add_up_to_the_records(project):
    classes = project.sql("FROM counts.count_frequencies ORDER BY stratum, least_count")
    np.testing.assert_allclose(classes.groupby("stratum")[["observed", "expected"]].sum(), 350)
    assert classes.observed[classes.least_count == 0].sum() == (TOWS.fish == 0).sum()
    assert classes.observed[classes.least_count == 3].sum() == TOWS.fish.between(3, 4).sum()


def test_a_measurement_given_as_a_factor_says_what_it_costs(project):
    lost = (TOWS.groupby("depth_m").fish.transform("max") == 0).sum()
    found = findings(project, "measured")["measurement_as_factor"]
    assert found.level == "serious" and f"cost {lost} of 700 tows" in found.message and "covariates" in found.message


def test_blanks_and_codes_for_none_are_no_numbers(project):
    assert exclusions(project, "faulty") == {("trips", "blank warmth"): 1, ("trips", "zero or negative effort"): 1}
    assert "-999" in findings(project, "faulty")["stray_covariate"].message


def test_the_paper_is_of_a_survey_and_withholds_nothing_of_its_one_ship(project, folder):
    text = paper_text(folder / "out/paper.html")
    assert not re.search(r"(?i)\btrips?\b|angler|logbook|fishery's|withheld", text)
    for words in ("number caught per tow", "each trap", "Stations of all years", "Fitted effect of each covariate"):
        assert words in text


@pytest.mark.parametrize(
    ("settings", "error", "message"),
    [
        ('count = "fish / 2"\ndistribution = "negative_binomial"', DataError, "needs whole counts"),
        ('count = "fish"\ncovariates = { vessel = 1 }', DataError, 'vessel holds "Oregon", which is not a number'),
        ("", ProjectError, "Give catch and species, or else count"),
    ],
)
def test_mistakes_name_their_fix(bench, settings, error, message):
    with pytest.raises(error, match=message):
        bench.run(SOURCES + analysis("index", settings), **files())


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"random": "vessel", "distribution": "zero_inflated"}, 'random does not combine with distribution = "zero_'),
        ({"random": "vessel", "positive": "gamma"}, 'random does not combine with positive = "gamma"'),
        ({"random": "vessel", "penalty": "firth"}, 'random does not combine with penalty = "firth"'),
        ({"variance": "correlated", "distribution": "negative_binomial"}, "variance does not combine"),
        ({"selection": "aic", "positive": "poisson"}, "no likelihood"),
        ({"zero_factors": "area"}, "zero_factors needs"),
        ({"random": "vessel", "factors": "vessel"}, "fixed factor"),
        ({"random": "year:area", "by": "area"}, "fixed factor"),
        ({"random": "year:"}, "joined by colons"),
        ({"random": "year:depth", "covariates": {"depth": 1}}, "has no levels"),
        ({"factors": "depth", "covariates": {"depth": 1}}, "one place"),
        ({"subset": {}}, "needs catch and species"),
        ({"catch": "catch"}, '"species" is missing'),
        ({"covariates": {"depth": 21}}, "less than or equal to 20"),
        ({"factors": [f"f{n}" for n in range(50)]}, "The most is 50"),
        ({"random": [f"f{n}" for n in range(11)]}, "at most 10"),
    ],
)
def test_settings_that_cannot_combine_are_refused_by_name(given, message):
    with pytest.raises(ValueError, match=message):
        Settings(method="cpue_index", trips="t", **given)


def test_the_examples_index_recovers_the_trend_that_its_counts_hide(tmp_path):
    examples.write_files("video_survey", tmp_path)
    project = Bench(tmp_path).run(examples.project_text("video_survey").partition("[papers.")[0])
    found = project.sql("FROM video.annual JOIN staging.video_truth USING (year)")
    assert np.log(found.value / found.abundance).std() < 0.12 < 0.2 < np.log(found.nominal / found.abundance).std()
    assert set(findings(project, "video")) == {"index_year_unsampled"}
