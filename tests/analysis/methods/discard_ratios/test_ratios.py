"""From hauls to ratios."""

import math

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from fishhouse.common.errors import DataError, ProjectError
from tests.projects import exclusions, paper_on, paper_text, run_project, sources, warnings

# Trips a to d are the first half of 2000. A to C are the one-trip cells of the butterfish assessment's Table B5.
HAULS = """
    trip_id,year,month,observed,kept_lb,discarded_lb,kept_all_lb,target,gear
    a,2000,1,true,60,100,500,squid,1
    a,2000,1,true,40,100,500,squid,1
    a,2000,1,false,9000,9000,9000,squid,1
    b,2000,6,true,400,200,2000,fluke,1
    b,2000,6,true,,50,2000,fluke,1
    c,2000,2,true,0,100,1000,squid,1
    d,2000,3,true,0,0,1000,,1
    e,2000,7,true,0,30,100,,2
    f,2000,13,true,5,5,5,,2
    g,2000,8,true,-1,5,5,,2
    A,1995,3,true,10668,12005,20000,squid,2
    B,2002,3,true,6318,10625,20000,squid,2
    C,2002,9,true,1460,1651,20000,squid,2
    """
SOURCES = sources(hauls="observer_hauls")
ESTIMATORS = ("aggregate", "kept_all", "geometric", "log_ratio")


def analysis(name, settings=""):
    return f'[analyses.{name}]\nmethod = "discard_ratios"\nobserver = "hauls"\n{settings}\n'


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("ratios")


@pytest.fixture(scope="module")
def project(folder):
    toml = SOURCES + "".join(analysis(name, f'cells = ["half"]\nestimator = "{name}"') for name in ESTIMATORS)
    return run_project(folder, toml + paper_on("kept_all", "geometric", "log_ratio"), hauls=HAULS)


def first_half(project, estimator):
    return next(project.sql(f'FROM "{estimator}".ratios WHERE year = 2000 AND half = 1').itertuples())


def test_aggregate_by_hand(project):
    row = first_half(project, "aggregate")
    assert (row.trips, row.ratio) == (3, 1)
    assert row.variance == approx((100**2 + 200**2 + 100**2) / (2 * 3 * (500 / 3) ** 2))


def test_kept_all_counts_trips_that_caught_none(project):
    row = first_half(project, "kept_all")
    assert (row.trips, row.ratio) == (4, 0.1)
    assert row.variance == approx((100**2 + 0 + 0 + 100**2) / (3 * 4 * 1250**2))


def test_geometric_uses_trips_with_both(project):
    row = first_half(project, "geometric")
    assert (row.trips, row.ratio, row.cv) == (2, approx(1), approx(math.log(2)))


def test_log_ratio_reproduces_the_published_one_trip_cells(project):
    found = project.sql("FROM log_ratio.ratios WHERE year != 2000 ORDER BY year, half")
    assert found.ratio.tolist() == approx([1.753105, 1.884612, 1.764504], abs=1e-6)  # Table B6
    assert found.cv.isna().all()
    assert "not a geometric mean" in warnings(project, "log_ratio") and "single trip" in warnings(project, "log_ratio")


def test_a_cell_that_kept_nothing_has_no_ratio(project):
    assert project.sql('FROM "aggregate".ratios WHERE year = 2000 AND half = 2').ratio.isna().all()
    assert "nothing was kept. That is in 2000 (half 2)" in warnings(project, "aggregate")


def test_every_row_is_used_or_counted(project):
    assert {reason: n for (_, reason), n in exclusions(project, "aggregate").items()} == {
        "haul not observed": 1,
        "haul with a blank weight of the species": 1,
        "haul with a negative weight": 1,
        "blank or impossible month": 1,
        "trip that neither kept nor discarded the species": 1,
    }


def test_a_trip_at_the_split_is_small(bench):
    toml = SOURCES + analysis("sized", 'cells = ["trip_class"]\nsize_split_lb = 100\nby = ["month", "target"]')
    found = bench.estimate(toml, hauls=HAULS).sql("FROM sized.ratios WHERE year = 2000 ORDER BY month")
    assert list(found.columns[:4]) == ["month", "target", "year", "trip_class"]
    assert found.trip_class.tolist() == ["small", "small", "large"]


def test_targets(project):
    [squid] = project.sql("FROM geometric.targets WHERE year = 2000 AND target = 'squid'").itertuples()
    assert (squid.trips, squid.kept_lb, squid.discarded_lb) == (2, 100, 300)
    shares = project.sql("FROM geometric.target_shares ORDER BY cumulative_hauls")
    assert shares.cumulative_hauls.tolist() == [6, 7, 8] and shares.hauls_pct.sum() == approx(100)
    assert project.sql("FROM geometric.trip_sizes").trips.sum() == 7


def test_the_paper_shows_the_standard_beside_another_estimator(project, folder):
    text = paper_text(folder / "out/paper.html")
    assert "geometric discard ratios beside the standard kept-all ratios" in text and "not available" not in text


def test_row_order_files_and_units_change_nothing(bench):
    random = np.random.default_rng(1)
    hauls = pd.DataFrame({"trip_id": random.integers(0, 60, 300), "year": 2000})
    hauls["kept_lb"], hauls["discarded_lb"] = random.integers(0, 5, (2, 300)) * 50
    kilograms = hauls.sample(frac=1, random_state=1) * [1, 1, 0.45359237, 0.45359237]
    settings = 'cells = ["trip_class"]\nsize_split_lb = 500'
    toml = SOURCES + '[sources.metric]\nkind = "observer_hauls"\nfiles = "part*.csv"\n'
    toml += 'units = { kept_lb = "kg", discarded_lb = "kg" }\n'
    toml += analysis("a", settings) + analysis("b", settings).replace("hauls", "metric")
    kilograms = kilograms.astype({"trip_id": int, "year": int})
    project = bench.estimate(toml, hauls=hauls, part1=kilograms[:99], part2=kilograms[99:])
    pd.testing.assert_frame_equal(*(project.sql(f"FROM {name}.estimators ORDER BY ALL") for name in "ab"))


SEVERAL = """
    trip_id,haul_id,year,species,kept_lb,discarded_lb,kept_all_lb
    a,1,2000,cod,100,50,1000
    a,1,2000,hake,900,7,1000
    b,1,2000,hake,1500,7,1500
    """


def test_a_repeated_kept_all_weight_is_counted_once(bench):
    project = bench.estimate(SOURCES + analysis("a", 'species = "cod"\nestimator = "kept_all"'), hauls=SEVERAL)
    assert project.sql("SELECT trips, ratio FROM a.ratios").values.tolist() == [[2, 50 / 2500]]


@pytest.mark.parametrize(
    ("hauls", "settings", "error", "message"),
    [
        (SEVERAL, "", DataError, "holds 2 species"),
        (SEVERAL.replace("haul_id", "x"), 'species = "cod"\nestimator = "kept_all"', DataError, "no haul_id"),
        (HAULS.replace("kept_all_lb", "x"), 'estimator = "kept_all"', DataError, "no kept_all_lb"),
        (SEVERAL, 'species = "cod"\ncells = ["half"]', ProjectError, "has no month"),
        (HAULS, 'cells = ["trip_class"]', ProjectError, "Set size_split_lb"),
        (HAULS, 'borrow = ["gear"]', ProjectError, "not in cells"),
        (HAULS, 'ratios = "hauls"', ProjectError, "not both"),
    ],
    ids=range(7),
)
def test_mistakes_name_their_fix(bench, hauls, settings, error, message):
    with pytest.raises(error, match=message):
        bench.run(SOURCES + analysis("a", settings), hauls=hauls)
