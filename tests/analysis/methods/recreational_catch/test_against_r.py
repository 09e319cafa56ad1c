"""Totals and variances equal those of R's survey package, on a sample that tells the right design from wrong ones."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from tests.analysis.methods.recreational_catch.surveys import analysis
from tests.bench import Bench
from tests.projects import SHARED, exclusions, findings, needs_shared_data

FROM_R = Path(__file__).parent / "from_r"
ANSWERS = pd.read_csv(FROM_R / "answers.csv").sort_values(["level", "year"])
COLUMNS = list(ANSWERS.columns[3:])
SOURCES = """
[sources]
trips = { layout = "mrip_trips", files = "all.csv" }
catch = { layout = "mrip_catch", files = "all.csv" }
near = { layout = "mrip_trips", files = "all.csv", where = "area = '1'" }
pieces = { layout = "mrip_trips", files = "piece_*.csv", where = "region = '37' AND year > 2000" }
pounds = { layout = "mrip_catch", files = "piece_*.csv", units = { landings_kg = "lb" } }
"""


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    rows = pd.read_csv(FROM_R / "simulated_interviews.csv").astype({"SP_CODE": "Int64"})
    shuffled = rows.sample(frac=1, random_state=1).assign(WGT_AB1=rows.WGT_AB1 / 0.45359237)
    merged = shuffled.VAR_ID.notna()
    unlike = shuffled[~merged].drop(columns="VAR_ID").iloc[:, ::-1].rename(columns=str.lower)
    toml = (
        SOURCES + analysis("areas", 'by = "area"', species=1) + analysis("domain", "where = \"area = '1'\"", species=1)
    )
    toml += analysis("filtered", intercepts="near", species=1)
    toml += analysis("pieces", intercepts="pieces", catch="pounds", species=1)
    files = {"all": rows, "piece_1": shuffled[merged].assign(AREA="C", REGION=7), "piece_2": unlike}
    return Bench(tmp_path_factory.mktemp("from_r")).run(toml, **files)


def answer(name):
    return ANSWERS.loc[ANSWERS.answer == name, COLUMNS].to_numpy()


def ours(project, table):
    return project.sql(f"FROM {table} ORDER BY ALL")[COLUMNS].to_numpy()


@pytest.mark.parametrize(
    ("table", "name"),
    [
        ("areas.annual", "areas"),
        ("areas.overall", "overall"),
        ("domain.annual", "domain"),
        ("(FROM domain.by_mode SELECT fleet, * EXCLUDE (fleet))", "modes"),
        ("filtered.annual", "filtered"),
    ],
)
def test_totals_and_variances(project, table, name):
    assert ours(project, table) == pytest.approx(answer(name), rel=1e-10)


@pytest.mark.parametrize("wrong", ["wrong_strata", "wrong_zero_weights"])
def test_the_sample_would_show_a_wrong_design(project, wrong):
    apart = np.abs(ours(project, "areas.overall") / answer(wrong) - 1)
    assert apart[:, :4].max() < 1e-10 and apart[:, 4:].max() > 0.05
    assert exclusions(project, "areas")["intercepts", "zero or negative sampling weight"] > 0


def test_row_order_headers_files_and_units_change_nothing(project):
    assert ours(project, "pieces.annual") == pytest.approx(answer("overall"), rel=1e-10)


def test_only_a_filter_that_cuts_into_strata_is_pointed_out(project):
    assert "filtered by area" in findings(project, "filtered")["interviews_filtered"].message
    assert "catch_without_interview" not in findings(project, "filtered")
    assert not any("interviews_filtered" in findings(project, name) for name in ("pieces", "domain"))


def test_a_stratum_of_one_unit_is_counted(project):
    assert project.sql("FROM areas.overall").single_psu_strata.min() >= 1
    assert "single_psu_strata" in findings(project, "areas")


@needs_shared_data
def test_a_real_wave_gives_the_official_estimates(bench):
    files = (SHARED / "data/mrip/intercepts").as_posix()
    toml = f'[sources.trips]\nlayout = "mrip_trips"\nfiles = "{files}/trip_20151.csv.gz"\n'
    toml += f'[sources.catch]\nlayout = "mrip_catch"\nfiles = "{files}/catch_20151.csv.gz"\n'
    toml += analysis("a", "where = \"region = '37'\"\nby = ['wave', 'fleet', 'area']", species=8835020301)
    found = bench.estimate(toml).sql("SELECT * REPLACE (CAST(area AS INT) AS area) FROM a.annual")
    official = pd.read_csv(SHARED / "wanted/mrip-catch/expected/official.csv").query("year == 2015 and wave == 1")
    both = official.merge(found, on=["year", "wave", "fleet", "area"], suffixes=("_official", ""))
    assert len(both) == len(official) > 0
    for column in ("landings_n", "discards_n"):
        assert list(both[column]) == pytest.approx(list(both[f"{column}_official"]), rel=1e-5, abs=0.01)
