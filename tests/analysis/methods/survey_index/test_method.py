import numpy as np
import pandas as pd
import pytest
from scipy.stats import spearmanr

from fishhouse.analysis.methods.survey_index.settings import Settings
from fishhouse.common.errors import DataError
from tests.bench import Bench
from tests.projects import exclusions, paper_on, paper_text, run_project, sources, warnings

TOWS = """
    tow_id,towed_at,stratum,vessel,depth_m
    a,2001-09-01 07:00,1,AL,30
    b,2001-09-01 17:00,1,AL,40
    c,2001-09-02 12:00,1,DE,50
    d,2001-09-02 22:00,2,DE,90
    e,2001-09-03 23:00,2,DE,90
    f,2001-09-03 10:00,3,DE,200
    g,2001-09-03 10:00,9,DE,10
    k,2001-09-03 10:00,1,DE,35
    h,2002-09-03 10:00,1,DE,35
    i,2002-09-03 11:00,1,DE,45
    j,2002-09-03 12:00,1,DE,55
    """
CATCH = """
    tow_id,species,sex,number,weight_kg
    a,cod,1,1,2
    a,cod,2,1,4
    b,hake,0,9,9
    c,cod,0,2,3
    d,cod,0,5,10
    e,cod,0,7,20
    f,cod,0,1,8
    k,cod,1,1,
    k,cod,2,1,5
    h,cod,0,2,0
    z,cod,0,1,1
    """
STRATA = "stratum,area_km2\n1,100\n2,200\n3,100\n"
SOURCES = sources(tows="tows", catch="tow_catch", strata="strata")


def analysis(name, settings="", species="cod"):
    inputs = 'tows = "tows"\ncatch = "catch"\nstrata = "strata"'
    return f'[analyses.{name}]\nmethod = "survey_index"\n{inputs}\nspecies = "{species}"\n{settings}\n'


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("survey")


@pytest.fixture(scope="module")
def project(folder):
    analyses = analysis("plain", "swept_km2 = 0.04") + analysis(
        "late", 'where = "year = 2002"\nmeasure = "number"\nbootstrap = 0'
    )
    toml = SOURCES + analyses + paper_on("plain", "late")
    return run_project(folder, toml, tows=TOWS, catch=CATCH, strata=STRATA)


@pytest.fixture(scope="module")
def variants(tmp_path_factory):
    averaged = 'single_tow_variance = "average"\nswept_km2 = 0.04\nday_adjusted = true'
    calibrated = 'calibration = [{ vessel = "AL", factor = 2 }, { years = [2001, 2001], factor = 3 }]'
    toml = SOURCES + analysis("averaged", averaged) + analysis("calibrated", calibrated)
    return Bench(tmp_path_factory.mktemp("variants")).estimate(toml, tows=TOWS, catch=CATCH, strata=STRATA)


def in_2001(project, table):
    return project.sql(f"FROM {table} WHERE year = 2001").iloc[0]


def test_mean_and_variance_by_hand(project):
    # Strata hold (6, 0, 3), (10, 20) and (8), with weights 1/4, 1/2 and 1/4.
    annual = in_2001(project, "plain.annual")
    assert annual.value == pytest.approx(3 / 4 + 15 / 2 + 8 / 4)
    assert annual.variance == pytest.approx(9 / 3 / 16 + 50 / 2 / 4)
    assert (annual.tows, annual.single_tow_strata, annual.area_covered) == (6, 1, 1)
    assert annual.biomass_mt == pytest.approx(10.25 / 0.04 * 400 / 1000)


def test_a_lone_tow_can_take_the_mean_contribution(variants):
    assert in_2001(variants, "averaged.annual").variance == pytest.approx((9 / 3 / 16 + 50 / 2 / 4) * 3 / 2)


def test_day_ratio_shares_weights_among_strata_with_a_day_tow(project, variants):
    day = in_2001(project, "plain.day_night")
    assert day.day_value == pytest.approx((4.5 + 8) / 2)  # 07:00 is day, 17:00 is not
    assert in_2001(variants, "averaged.annual").biomass_mt == pytest.approx(102.5 * 6.25 / 10.25)


def test_efficiency_by_hand(project):
    w, n, mean, s2 = np.array([[0.25, 0.5, 0.25], [3, 2, 1], [3, 15, 8], [9, 50, 0]])
    stratification = ((w * (mean - 10.25) ** 2).sum() - (w * (1 - w) * s2 / n).sum()) / 6
    random_variance = (w * s2).sum() / 6 + stratification
    gains = in_2001(project, "plain.efficiency")
    assert gains.stratification_pct == pytest.approx(100 * stratification / random_variance)
    assert gains.stratification_pct + gains.allocation_pct == pytest.approx(100 * (1 - 6.4375 / random_variance))


def test_calibration_factors_multiply(variants):
    assert in_2001(variants, "calibrated.annual").value == pytest.approx(3 * (5 / 4 + 15 / 2 + 8 / 4))


def test_rank_correlation_equals_scipy(project):
    tows = project.sql("FROM plain.zero_filled_tows")
    found = project.sql("FROM plain.environment_correlations").correlation.item()
    assert found == pytest.approx(spearmanr(tows.depth_m, tows.catch).statistic)


def test_every_unused_row_is_counted_once(project):
    assert exclusions(project, "plain") == {
        ("tows", "stratum outside the design"): 1,
        ("tows", "the species was caught, but its weight_kg is blank"): 1,
        ("catch", "catch without its tow"): 1,
    }
    assert exclusions(project, "late") == {
        ("tows", "outside the analysis's where condition"): 8,
        ("catch", "catch without its tow"): 1,
    }


def test_a_year_without_catch_has_no_cv(project):
    annual = project.sql("FROM plain.annual WHERE year = 2002").iloc[0]
    assert annual.value == 0 and pd.isna(annual.cv)
    assert "No tow caught the species in 2002" in warnings(project, "plain")
    assert "caught but not weighed. That is up to 17% of a year's" in warnings(project, "plain")
    assert "strata 2 and 3 had no usable tow in 2002" in warnings(project, "plain")


def test_the_paper_is_written_from_the_results(project, folder):
    text = paper_text(folder / "out" / "paper.html")
    assert "went from 10.2 in 2001 to 0 kg per tow in 2002" in text
    assert "stood at 0.667 fish per tow in 2002" in text
    assert "The tows were made by two vessels and no calibration was applied" in text
    assert text.count("The CVs measure only") == text.count("A survey that tows") == 1


def test_the_work_has_limits():
    given = {"method": "survey_index", "tows": "t", "catch": "c", "strata": "s", "species": "cod"}
    for setting, value in (("bootstrap", 2_000_000_000), ("class_mm", 1e-9)):
        with pytest.raises(ValueError, match=setting):
            Settings(**given, **{setting: value})


def test_an_unknown_species_gets_the_nearest(bench):
    with pytest.raises(DataError, match='Did you mean "cod"'):
        bench.run(SOURCES + analysis("a", species="cods"), tows=TOWS, catch=CATCH, strata=STRATA)


def test_no_usable_tow_is_explained(bench):
    with pytest.raises(DataError, match="11 stratum outside the design"):
        bench.run(SOURCES + analysis("a"), tows=TOWS, catch=CATCH, strata="stratum,area_km2\n77,1\n")


def test_row_order_and_units_change_nothing(project, bench):
    def reverse(csv):
        header, *rows = map(str.strip, csv.strip().splitlines())
        return "\n".join([header, *reversed(rows)])

    toml = SOURCES + 'units = { area_km2 = "ha" }\n' + analysis("plain", "swept_km2 = 0.04")
    hectares = "stratum,area_km2\n3,10000\n2,20000\n1,10000\n"
    other = bench.estimate(toml, tows=reverse(TOWS), catch=reverse(CATCH), strata=hectares)
    query = "FROM plain.annual ORDER BY year"
    pd.testing.assert_frame_equal(other.sql(query), project.sql(query))
