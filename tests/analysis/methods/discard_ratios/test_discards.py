"""From ratios and landings to discards."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from fishhouse.common.errors import DataError
from tests.projects import exclusions, findings, paper_on, paper_text, run_project, sources, warnings

RATIOS = """
    year,half,gear,ratio,cv
    2000,1,010,1,0.1
    2000,1,020,3,0.2
    2000,2,010,2,0.1
    2001,1,010,5,
    2002,2,010,4,0.5
    2002,2,020,1,0.5
    """
LANDINGS = """
    year,month,gear,weight_kg
    1999,1,10,10000
    2000,1,10,4000
    2000,6,10,6000
    2000,1,20,20000
    2000,1,30,40000
    2000,7,10,1000
    2001,1,10,1000
    2001,7,30,3000
    2002,7,10,1000
    2003,7,30,1000
    2004,1,10,1000
    2004,1,10,
    """
SOURCES = sources(ratios="table", landings="landings")
ANALYSIS = '[analyses.d]\nmethod = "discard_ratios"\nratios = "ratios"\nlandings = "landings"\n'
CELLS = 'cells = ["half", "gear"]\nborrow = ["gear"]\n'


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("discards")


@pytest.fixture(scope="module")
def project(folder):
    return run_project(folder, SOURCES + ANALYSIS + CELLS + paper_on("d"), ratios=RATIOS, landings=LANDINGS)


@pytest.fixture(scope="module")
def annual(project):
    return project.sql("FROM d.annual ORDER BY year").set_index("year")


def test_each_cell_says_where_its_ratio_came_from(project):
    cells = project.sql("FROM d.cells").set_index(["year", "half", "gear"])[["ratio", "source"]]
    assert cells.loc[2000, 1, "10"].tolist() == [1, "observed"]
    assert cells.loc[2000, 1, "30"].tolist() == [2, "borrowed"]
    assert cells.loc[1999, 1, "10"].tolist() == [3, "average"]
    assert cells.loc[2001, 2, "30"].isna().all()


def test_cells_that_share_a_ratio_share_its_error(annual):
    assert annual.value[2000] == approx(10 + 60 + 80 + 2)
    assert annual.cv[2000] == approx((((10 + 20) * 0.1) ** 2 + ((20 + 20) * 0.6) ** 2 + 0.2**2) ** 0.5 / 152)


def test_a_missing_cv_has_its_reason(project, annual):
    assert annual.cv[[1999, 2001]].isna().all()
    assert "1999 and 2004 rest wholly on other years' mean ratios" in warnings(project, "d")
    assert "no CV in 2001, because a ratio behind them was supplied without one" in warnings(project, "d")


def test_a_total_that_leaves_discards_out_says_so(project, annual, folder):
    assert annual.index[annual.complete].tolist() == [1999, 2000]
    assert (annual.value[2001], annual.without_ratio_pct[2001]) == (5, 75) and pd.isna(annual.value[2003])
    for said in ("2001 and 2003 (half 2, gear 30) have no discard", "observed in 2002 (half 2, gear 20)", "2004 could"):
        assert said in warnings(project, "d")
    assert exclusions(project, "d") == {("landings", "blank weight"): 1}
    text = paper_text(folder / "out/paper.html")
    assert "2.000b" in text and "3.000a" in text and "5.0+" in text
    assert "The totals for 2001, 2002 and 2004 leave out discards that are unknown" in text


def test_published_discards(bench):
    """NEFSC, 38th Stock Assessment Workshop: Tables B6 and B7 give Table B1. Each year has a cell that borrows."""
    cells = pd.MultiIndex.from_product([[1994, 1995], [1, 2], ["small", "large"]], names=["year", "half", "trip_class"])
    table = cells.to_frame().assign(
        ratio=[0.471726, None, 2.702608, 2.082737, 39.94192, 1.753105, 2.793871, None],
        weight_kg=np.array([102.6, 2082.2, 107.2, 1142.9, 119.8, 1065.0, 182.2, 514.7]) * 1000,
    )
    toml = sources(ratios="table", landings="table") + ANALYSIS + CELLS.replace("gear", "trip_class")
    project = bench.estimate(toml, ratios=table, landings=table)
    assert project.sql("FROM d.annual ORDER BY year").value.round().tolist() == [3701, 8599]


def test_two_ratios_for_a_cell_are_refused(bench):
    with pytest.raises(DataError, match="more than one ratio for year 2000, half 1"):
        bench.run(SOURCES + ANALYSIS + 'cells = ["half"]', ratios=RATIOS, landings=LANDINGS)


def test_only_kept_all_raises_by_the_landings_of_all_species(bench):
    toml = SOURCES + ANALYSIS + 'species = "cod"\n' + ANALYSIS.replace(".d]", ".k]") + 'estimator = "kept_all"'
    landings = "year,species,weight_kg\n2000,cod,1000\n2000,hake,9000\n"
    project = bench.estimate(toml, ratios="year,ratio\n2000,0.5\n", landings=landings)
    assert [project.sql(f"FROM {name}.annual").value[0] for name in "dk"] == [0.5, 5]


def test_a_ratio_borrowed_from_one_vessel_is_withheld(tmp_path):
    hauls = pd.DataFrame({"trip_id": range(6), "year": [2000] * 3 + [2001] * 3, "vessel": list("AAAABC"), "gear": "a"})
    hauls = hauls.assign(kept_lb=1000, discarded_lb=[4321] * 3 + [1234] * 3, target=["rare"] * 3 + ["squid"] * 3)
    toml = sources(hauls="observer_hauls", landings="landings") + ANALYSIS.replace("ratios = ", "observer = ")
    toml = toml.replace('"ratios"', '"hauls"') + 'cells = ["gear"]\nborrow = ["gear"]' + paper_on("d")
    run_project(tmp_path, toml, hauls=hauls, landings="year,gear,weight_kg\n2000,b,1000000\n2001,b,1000000\n")
    text = paper_text(tmp_path / "out/paper.html")
    assert "1.234b" in text and not any(secret in text for secret in ("4.32", "4,321", "12,963"))


def test_cvs_match_the_spread_of_simulated_estimates(bench):
    """Each year is a replicate.

    Gear b is never sampled and borrows from a: as an independent cell, it would make the CV a quarter too low.
    """
    random, years = np.random.default_rng(1), range(1701, 2001)
    keys = pd.MultiIndex.from_product([years, range(80)], names=["year", "trip_id"]).to_frame()
    kept = random.gamma(3, 100, len(keys))
    hauls = keys.assign(gear="a", kept_lb=kept, discarded_lb=kept * random.gamma(2, 0.25, len(keys)))
    hauls["trip_id"], hauls["kept_all_lb"] = range(len(keys)), kept + random.gamma(2, 500, len(keys))
    landings = pd.MultiIndex.from_product([years, ["a", "b"]], names=["year", "gear"]).to_frame()
    toml = sources(hauls="observer_hauls", landings="landings")
    toml += ANALYSIS.replace('ratios = "ratios"', 'observer = "hauls"') + 'cells = ["gear"]\nborrow = ["gear"]'
    project = bench.estimate(toml, hauls=hauls, landings=landings.assign(weight_kg=1e5))
    annual = project.sql("FROM d.annual")
    assert annual.value.mean() == approx(100, rel=0.02)
    estimates = dict(list(project.sql("SELECT estimator, ratio AS value, cv FROM d.estimators").groupby("estimator")))
    assert len(estimates) == 4
    for found in (annual, *estimates.values()):
        assert found.cv.mean() == approx(found.value.std() / found.value.mean(), rel=0.1)


@pytest.mark.parametrize(("unobserved_lb", "trips"), [(5000, {"large": 2}), (100, {"small": 1, "large": 1})])
def test_a_trips_class_can_follow_all_that_it_kept(bench, unobserved_lb, trips):
    hauls = f"trip_id,year,observed,kept_lb,discarded_lb\na,2001,1,400,40\na,2001,0,{unobserved_lb},\nb,2001,1,900,9\n"
    analysis = 'method = "discard_ratios"\nobserver = "hauls"\ncells = ["trip_class"]\nsize_split_lb = 600\n'
    toml = f'[analyses.observed]\n{analysis}[analyses.whole]\n{analysis}size_split_hauls = "all"\n'
    project = bench.run(sources(hauls="observer_hauls") + toml, hauls=hauls)
    assert project.sql("FROM whole.ratios").set_index("trip_class").trips.to_dict() == trips
    assert project.sql("SELECT sum(kept_lb) AS lb FROM whole.ratios").lb.item() == 1300
    assert ("trip_class_of_observed_hauls" in findings(project, "observed")) == (unobserved_lb == 5000)
    assert "trip_class_of_observed_hauls" not in findings(project, "whole")
