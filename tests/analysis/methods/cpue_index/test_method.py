"""cpue_index from files to result tables."""

import tomllib

import numpy as np
import pandas as pd
import pytest

from fishhouse import examples
from fishhouse.analysis.methods.cpue_index.settings import Settings
from fishhouse.common.errors import DataError, ProjectError
from tests.analysis.methods.cpue_index.logbooks import SOURCES, analysis, files, simulated_trips, standardized
from tests.bench import Bench
from tests.manual import blocks
from tests.projects import exclusions, sources, warnings

TRIPS = """
    trip_id,year,vessel,anglers,hours,trip_type,days,latitude,longitude
    a,2001,A,10,4,half,,27.1,-83.2
    b,2001,B,10,,half,,27.9,-83.9
    c,2001,A,10,,multi,2,28.0,-84.0
    d,2001,B,10,5,,,,
    e,2002,A,10,5,,,,
    f,2002,B,10,5,,,,
    g,2003,A,10,5,,,,
    h,2001,NEVER,10,5,,,,
    i,2001,A,0,5,,,,
    j,2001,A,10,,charter,,,
    k,2001,,10,5,,,,
    l,2001,A,10,5,,,,
    m,2001,A,10,5,,,,
    n,2005,B,10,5,,,,
    """
CATCH = "trip_id,species,kept_n\n" + "".join(
    f"{trip},snapper,{n}\n" for trip, n in zip("abcefglmnz", [20, 10, 24, 5, 20, 0, "", -1, 50, 3], strict=True)
)
BY_HAND = """
factors = ["vessel"]
trip_hours = { half = 5, multi = { days = "days" } }
map = { min_effort = 90 }
"""


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    toml = SOURCES + 'extra = ["days"]\n' + analysis("index", BY_HAND)
    return Bench(tmp_path_factory.mktemp("small")).run(toml, trips=TRIPS, catch=CATCH)


def test_effort_zeros_and_nominal_rates_by_hand(small):
    annual = small.sql("FROM index.annual ORDER BY year")
    rates = np.array([(20 / 40 + 10 / 50 + 24 / 240 + 0) / 4, (5 / 50 + 20 / 50) / 2, np.nan, 1])
    assert annual[["year", "trips", "positive_trips"]].to_numpy().tolist() == [
        *([2001, 4, 3], [2002, 2, 2], [2003, 0, 0], [2005, 1, 1])
    ]
    np.testing.assert_allclose(annual.nominal, rates / np.nanmean(rates))
    assert annual.value.isna().tolist() == [False, False, True, False]
    assert annual.value.mean() == pytest.approx(1)
    assert annual.probability[1] == 1


def test_every_row_is_used_or_counted(small):
    assert exclusions(small, "index") == {
        ("trips", "in a year or other factor level with no positive trip"): 2,
        ("trips", "zero or negative effort"): 1,
        ("trips", "missing effort"): 1,
        ("trips", "blank vessel"): 1,
        ("trips", "the species is recorded, but its count is blank"): 1,
        ("trips", "negative count"): 1,
        ("catch", "catch without its trip"): 1,
    }


def test_warnings_name_what_papers_may_not(small):
    said = warnings(small, "index")
    for words in ("vessel NEVER", "positive in 2003", "positive in 2002 and 2005", "firth", "type charter", "in 2004"):
        assert words in said
    assert "fewer than 5 positive trips in 2001, 2002 and 2005" in said
    assert not small.sql("FROM index.warnings").public_message.str.contains("NEVER|2003").any()


def test_squares_hold_their_south_and_west_edges(small):
    squares = small.sql("SELECT south, west, trips, total_effort, nominal_cpue FROM index.squares ORDER BY south")
    np.testing.assert_allclose(squares, [[27, -84, 2, 90, 0.35], [28, -84, 1, 240, 0.1]])


def test_subsetting_by_hand(bench):
    """Porgy trips are 80% positive and grunt trips 20%; wahoo never comes with the target, and the eel is too rare."""
    kinds = [("porgy", 8, 2), ("grunt", 2, 8), ("wahoo", 0, 4), ("eel", 1, 0), ("none", 0, 3)]
    rows = [(species, trip < hit) for species, hit, miss in kinds for trip in range(hit + miss)]
    trips = pd.DataFrame(rows, columns=["other", "fish"]).astype({"fish": int}).reset_index(names="trip_id")
    others = trips.loc[trips.other != "none", ["trip_id"]].assign(species=trips.other, kept_n=1)
    trips = trips.assign(year=2001, anglers=1 + trips.trip_id, hours=1, effort=0, cpue=0)
    toml = SOURCES + analysis("plain", "subset = { min_share = 0.1 }")
    toml += analysis("kept", "subset = { min_share = 0.1, keep_positives = true }")
    project = bench.run(toml, numbers_only=["kept"], **files(trips, others))

    assert project.sql("FROM plain.subset").to_numpy().tolist() == [[28, 11, 3, 0.25, 10, 8]]
    assert project.sql("FROM kept.subset").to_numpy().tolist() == [[28, 11, 3, 0.25, 13, 11]]
    species = project.sql("FROM plain.associations ORDER BY species")
    np.testing.assert_allclose(species.coefficient, [np.log(3 / 4), np.log(3 * 4), np.nan])
    assert species.status[2] == "never with the target" and "wahoo" in warnings(project, "plain")
    assert exclusions(project, "plain") == {("trips", "not selected by the Stephens-MacCall method"): 18}


def test_groups_equal_separate_fits_whatever_the_order_of_rows_and_unit_of_effort(bench):
    trips = simulated_trips(4, n=900).assign(late=lambda t: t.year > 2002)
    trips["depth"] = (trips.trip_id % 3).where(trips.late)  # not recorded early on, where it is no candidate
    settings = """
        by = ["late", "area"]
        effort = "anglers * hours * 60"
        selection = "all"
        factors = ["vessel", "area"]
        group_factors = [{ group = { late = true }, factors = ["vessel", "depth"] }]
    """
    toml = SOURCES + 'extra = ["depth"]\nderive = { late = "year > 2002" }\n' + analysis("index", settings)
    project = bench.run(toml, **files(trips.drop(columns="late").sample(frac=1, random_state=1)))
    annual = project.sql("FROM index.annual ORDER BY ALL")
    assert list(annual.columns[:4]) == ["late", "area", "year", "trips"] and not exclusions(project, "index")
    for (late, area), own in trips.groupby(["late", "area"]):
        alone = standardized(own, ["vessel", "depth"] if late else ["vessel"], selection="all").index
        rows = annual[(annual.late == late) & (annual.area == str(area))]
        np.testing.assert_allclose(rows[["value", "cv"]].T, [alone.value / alone.value.mean(), alone.cv])
    last_steps = "FROM index.index_steps QUALIFY position = max(position) OVER (PARTITION BY late, area) ORDER BY ALL"
    np.testing.assert_allclose(project.sql(last_steps).value, annual.value)


def test_confounding_and_a_year_interaction_are_reported(bench):
    trips = simulated_trips(5, n=900)
    trips["fish"] *= np.where(trips.area == 1, 3 ** (trips.year - 2001), 1)
    renamed = "SELECT * REPLACE (vessel || (year = 2004) AS vessel) FROM trips"
    toml = SOURCES + analysis("confounded", 'factors = ["vessel"]', renamed)
    toml += analysis("split", 'factors = ["area"]\ninteractions = true')
    project = bench.run(toml, **files(trips))
    assert project.sql("SELECT value, cv, lci, uci FROM confounded.annual").isna().all(axis=None)
    assert "year is confounded with vessel" in warnings(project, "confounded")
    assert "interaction of year with area would enter" in warnings(project, "split")


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ('factors = ["trip_type"]', "trip_type is blank on every trip"),
        ('effort = "anglers * latitude"', "is blank on every trip. Map its columns"),
        ("subset = {}", "nothing to subset by"),
        ('by = "area"\ngroup_factors = [{ group = { area = 9 }, factors = [] }]', 'area "9" never occurs'),
        ('count = "0 * kept_n"', "no positive trip"),
        ('count = "kept_n + released_n"', "count is blank"),
    ],
)
def test_mistakes_name_their_fix(bench, settings, message):
    with pytest.raises(DataError, match=message):
        bench.run(SOURCES + analysis("index", settings), **files(simulated_trips(1, n=40)))


def test_a_group_cannot_bear_the_name_of_a_result_column(bench):
    toml = SOURCES + 'derive = { component = "area" }\n' + analysis("index", 'by = "component"')
    with pytest.raises(ProjectError, match="another name"):
        bench.run(toml, **files(simulated_trips(1, n=40)))


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"group_factors": [{"group": {"zone": 1}, "factors": []}]}, "not one of the by columns"),
        ({"trip_hours": {"half": 0}}, "hours above 0"),
        ({"factors": ["base"]}, "another name"),
    ],
)
def test_bad_settings_are_refused(given, message):
    with pytest.raises(ValueError, match=message):
        Settings(method="cpue_index", trips="t", catch="c", species="s", **given)


def test_the_manuals_project_recovers_the_examples_trend(tmp_path):
    examples.write_files("headboat", tmp_path)
    shown = "\n".join(blocks("methods/cpue_index", "toml"))
    example = examples.project_text("headboat")
    derived = [tomllib.loads(text)["sources"]["headboat_trips"]["derive"] for text in (shown, example)]
    assert derived[0] == derived[1]
    project = Bench(tmp_path).estimate(example[: example.index("[analyses.")] + shown[shown.index("[analyses.") :])
    [query] = blocks("methods/cpue_index", "sql")
    found = project.sql(query)
    assert np.log(found.value / found.truth).std() < 0.07 < 0.2 < np.log(found.nominal / found.truth).std()
    tried = project.sql("SELECT DISTINCT period FROM headboat_closed.steps WHERE factor = 'red_snapper_season'")
    assert tried.period.tolist() == ["1998-2004"]


def test_lost_catch_is_no_zero(bench):
    """One year's catch has other ids, and one trip's count cannot be read."""
    trips = simulated_trips(3, n=400)
    given = files(trips)
    catch = given["catch"].astype({"trip_id": str, "kept_n": object})
    catch.loc[trips.year == 2003, "trip_id"] += "x"
    catch.loc[catch.index[trips.year[catch.index] == 2001][0], "kept_n"] = "many"
    toml = sources(trips="trips", catch="trip_catch") + 'on_error = "set_aside"\n' + analysis("index")
    project = bench.run(toml, trips=given["trips"], catch=catch)
    annual = project.sql("FROM index.annual ORDER BY year").set_index("year")
    assert annual.value.isna().tolist() == [False, False, True, False]
    assert annual.trips[2001] == (trips.year == 2001).sum() - 1
    said = project.sql("FROM index.warnings")
    assert [2003] in said.years[said.level == "serious"].map(list).tolist()
    assert not {"year_without_positives", "index_year_unsampled"} & set(said.code)
