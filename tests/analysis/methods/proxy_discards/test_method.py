import numpy as np
import pandas as pd
import pytest
from pytest import approx

from fishhouse.analysis.methods.proxy_discards.settings import FEW_FISH, FEW_SHARE
from fishhouse.common.errors import DataError, ProjectError
from tests.projects import exclusions, paper_on, paper_text, run_project, sources, warnings

HEADER = "region,year,landings_n,landings_var,discards_n,discards_var\n"
# E is worked by hand. W's donor discards nothing in ratio_years. G has gaps. T and D are in one survey only.
TARGET = HEADER + (
    "E,2000,600,3000,,\nE,2000,400,7000,,\nE,2001,1000,10000,5,1\n"
    "E,2002,1000,10000,1000,30000\nE,2003,1000,10000,3000,70000\nE,2004,1000,10000,2500,62500\n"
    "W,2000,500,0,,\nW,2001,500,0,,\nW,2002,500,0,10,0\nW,2003,500,0,10,0\nW,2004,500,0,10,0\n"
    "G,2000,500,,,\nG,2001,500,1,,\nG,2001,,1,,\nG,2002,500,1,500,1\nG,2003,500,1,500,1\nG,2003,5,1,,1\n"
    "T,2000,500,1,,\nT,2002,500,1,50,1\nE,,1,1,1,1\n"
)
DONOR = HEADER + (
    "E,2000,2000,40000,1000,30000\nE,2001,40,1600,3320,44089600\n"
    "E,2002,2000,0,6000,160000\nE,2003,2000,0,10000,480000\nE,2004,2000,0,8000,0\n"
    "W,2000,900,1,90,1\nW,2002,900,1,0,0\nW,2003,900,1,0,0\nW,2004,900,1,9,1\n"
    "G,2000,1000,1,500,1\nG,2001,1000,1,500,1\nG,2002,1000,1,2000,1\nG,2003,0,0,50,1\nD,2002,500,1,5,1\n"
)
SOURCES = sources(target="catch_estimates", donor="catch_estimates")
YEARS = "reliable_from = 2002\nratio_years = [2002, 2003]\n"


def analysis(name, settings=YEARS, target="target", donor="donor"):
    return f'[analyses.{name}]\nmethod = "proxy_discards"\ntarget = "{target}"\ndonor = "{donor}"\n{settings}\n'


def east(survey):
    return f"FROM staging.{survey} WHERE region = 'E'"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("proxy")


@pytest.fixture(scope="module")
def project(folder):
    previous = "previous = \"SELECT 'E' AS region, 2000 AS year, 200 AS value, 900 AS landings\"\n"
    toml = SOURCES + analysis("p", YEARS + previous + 'by = ["region"]\ndiscard_mortality = 0.25')
    toml += analysis("plain", 'reliable_from = 2002\napproach = "donor_rate"', east("target"), east("donor"))
    total = "by = ['region']\nwhere = \"region IN ('E', 'G')\"\nprevious = 'SELECT 2000 AS year, 250 AS value'"
    toml += analysis("total", YEARS + total)
    return run_project(folder, toml + paper_on("p", "plain"), target=TARGET, donor=DONOR)


def annual(project, region):
    return project.sql(f"FROM p.annual WHERE region = '{region}' ORDER BY year").set_index("year")


def test_superratio_by_hand(project):
    [row] = project.sql("FROM p.superratio WHERE region = 'E'").itertuples()
    target_var, donor_var = (0.04 + 0.16) / 4, (0.04 + 0.12) / 4
    assert row.value == approx(2 / 4)
    assert row.variance == approx(target_var / 4**2 + 2**2 * donor_var / 4**4) == approx(0.00375)


def test_proxy_has_goodmans_variance_for_both_products(project):
    rate_var = 0.5**2 * 0.01 + 0.5**2 * 0.00375 - 0.01 * 0.00375
    variance = 1000**2 * rate_var + 0.25**2 * 10000 - 10000 * rate_var
    row = annual(project, "E").loc[2000]
    assert (row.value, row.cv, row.dead_discards, row.source) == (250, approx(variance**0.5 / 250), 62.5, "proxy")


def test_reports_are_used_only_from_reliable_from(project):
    rows = annual(project, "E")
    assert rows.value[2001] == approx(1000 * 0.5 * 83)
    assert (rows.value[2004], rows.cv[2004], rows.source[2004]) == (2500, approx(0.1), "reported")


def test_donor_rate_needs_no_ratio_years(project):
    [row] = project.sql("FROM plain.annual WHERE year = 2000").itertuples()
    assert (row.value, row.cv) == (500, approx((1000**2 * 0.01 + 0.25 * 10000 - 100) ** 0.5 / 500))
    assert pd.isna(row.dead_discards)


def test_a_donor_that_discards_nothing_gives_zeros_and_no_superratio(project):
    assert project.sql("FROM p.superratio WHERE region = 'W'").value.isna().all()
    early = annual(project, "W").loc[:2001]
    assert early.value.tolist() == [0, 0] and early.cv.isna().all()
    assert "discarded nothing in 2002 and 2003 (region W)" in warnings(project, "p")


def test_what_is_missing_is_unknown(project):
    gaps = annual(project, "G")
    assert gaps.value[2000] == approx(500 * 0.5 * 0.5) and pd.isna(gaps.cv[2000])
    assert gaps.value[[2001, 2003]].isna().all() and pd.isna(gaps.landings[2001])
    assert gaps.index.max() == 2003 and annual(project, "T").index.tolist() == [2000, 2001, 2002]
    assert pd.isna(annual(project, "T").value[2000]) and annual(project, "D").empty
    for said in (
        "lacks a variance in 2000 (region G)",
        "are unknown in 2001 (region G), because an estimate is blank or negative",
        "The discards of the target fleet are unknown in 2003 (region G)",
        "so has no discard rate then. That is in 2003 (region G)",
        "The target fleet has no estimates in 2001 (region T)",
        "The donor fleet has no estimates at all (region T)",
        "The target fleet has no estimates at all (region D)",
    ):
        assert said in warnings(project, "p")
    assert sorted(exclusions(project, "p").values()) == [1, 1]


def test_a_rate_from_few_fish_is_pointed_out(project):
    assert "few landed fish in one year. That is in 2001 (region E): a rate of 83.0 from 40 fish" in warnings(
        project, "p"
    )


def test_skill_and_sensitivity(project):
    skill = project.sql("FROM p.skill WHERE region = 'E' AND period = 'other'").set_index("approach")
    assert skill.total_ratio.to_dict() == approx({"superratio": 2000 / 2500, "donor_rate": 4000 / 2500})
    ranges = project.sql("FROM p.sensitivity WHERE region = 'E'").set_index(["first_year", "last_year"]).value
    expected = {(2002, 2002): 1 / 3, (2002, 2003): 0.5, (2002, 2004): 6.5 / 12, (2003, 2004): 5.5 / 9}
    assert ranges.to_dict() == approx(expected)


def test_previous_is_compared_by_group_or_in_total(project):
    assert project.sql("FROM p.comparison WHERE change_pct NOT NULL").change_pct.tolist() == [25]
    total = project.sql("FROM total.comparison").set_index("year")
    assert total.change_pct[2000] == approx(50) and total.value[[2001, 2004]].isna().all()


def test_the_paper_copes_with_all_of_that(project, folder):
    text = paper_text(folder / "out/paper.html")
    assert "The superratio therefore was 0.500" in text and "rests on only 40 landed fish" in text
    assert "No superratio can be given" in text and "not available" not in text


def test_a_negative_goodman_variance_adds_its_last_term(bench):
    target, donor = HEADER + "E,2000,100,40000,,\nE,2002,100,0,1,0\n", HEADER + "E,2000,100,0,100,40000\n"
    toml = SOURCES + analysis("p", 'reliable_from = 2002\napproach = "donor_rate"')
    project = bench.run(toml, target=target, donor=donor)
    assert project.sql("FROM p.annual WHERE year = 2000").cv[0] == approx((4 + 4 + 16) ** 0.5)
    assert "Goodman's variance of the proxy is negative in 2000" in warnings(project, "p")


def test_species_are_never_pooled_silently(bench):
    both = "year,species,landings_n,discards_n\n2000,cod,100,10\n2000,hake,900,1\n2002,cod,100,20\n"
    with pytest.raises(DataError, match=r"holds 2 species \(cod and hake\)"):
        bench.run(SOURCES + analysis("p"), target=both, donor=both)
    with pytest.raises(DataError, match='"cood" never occurs'):
        bench.run(SOURCES + analysis("p", YEARS + 'species = "cood"'), target=both, donor=both)
    project = bench.estimate(SOURCES + analysis("p", YEARS + 'species = "cod"'), target=both, donor=both)
    assert project.sql("FROM p.annual WHERE year = 2000").value[0] == approx(10)


@pytest.mark.parametrize(
    ("settings", "error", "message"),
    [
        ("reliable_from = 2002\nratio_years = [2030, 2032]", DataError, "lies outside the input target"),
        ("reliable_from = 2002\nratio_years = [2001, 2003]", ProjectError, "reliable only from 2002"),
        ("reliable_from = 2002", ProjectError, r"set ratio_years = \[2002, 2006\]"),
        (YEARS + "discard_mortality = 25", ProjectError, "0.25 for 25%"),
        (YEARS + "previous = 'SELECT 2000 AS year, unnest([1, 2]) AS value'", DataError, "more than one row"),
    ],
)
def test_mistakes_name_their_fix(bench, settings, error, message):
    with pytest.raises(error, match=message):
        bench.run(SOURCES + analysis("p", settings), target=TARGET, donor=DONOR)


def test_cvs_match_the_spread_of_simulated_estimates(bench):
    """The arithmetic is all in the SQL steps. To look for findings in 300 groups would take seconds."""
    random = np.random.default_rng(1)

    def survey(landings, discards, cv):
        rows = pd.MultiIndex.from_product([range(300), range(2001, 2007)], names=["replicate", "year"]).to_frame()
        for name, mean in (("landings", landings), ("discards", discards)):
            rows[f"{name}_n"] = random.gamma(1 / cv**2, mean * cv**2, len(rows))
            rows[f"{name}_var"] = (cv * rows[f"{name}_n"]) ** 2
        return rows

    toml = SOURCES.replace("files", 'extra = ["replicate"]\nfiles')
    toml += analysis("p", 'by = ["replicate"]\nreliable_from = 2002\nratio_years = [2002, 2006]')
    run = bench.start(toml, target=survey(1e4, 1e4, 0.08), donor=survey(5e4, 1e5, 0.15))
    run.bind(ratio_first=2002, ratio_last=2006, few_fish=FEW_FISH, few_share=FEW_SHARE)
    for found, truth in ((run.frame("superratio"), 0.5), (run.frame("annual").query("year == 2001"), 1e4)):
        assert found.value.mean() == approx(truth, rel=0.03)
        assert found.cv.mean() == approx(found.value.std() / found.value.mean(), rel=0.1)
