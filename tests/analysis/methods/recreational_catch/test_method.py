import numpy as np
import pandas as pd
import pytest

from fishhouse.common.errors import DataError, ProjectError
from tests.analysis.methods.recreational_catch.surveys import analysis, survey
from tests.projects import exclusions, findings, paper_on, paper_text, run_project, sources

SOURCES = sources(trips="intercepts", catch="intercept_catch")
OTHERS = """
[analyses.total]
method = "total_catch"
components = { anglers = "gaps.annual" }

[analyses.proxy]
method = "proxy_discards"
target = "SELECT year, 100 AS landings_n, 0 AS landings_var FROM clean.annual"
donor = "clean.annual"
reliable_from = 2006
approach = "donor_rate"
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("recreational")


@pytest.fixture(scope="module")
def project(folder):
    """One fault to a year, so that each shows alone."""
    trips, catch = survey()
    gaps = trips.query("(year != 2002 or wave == 3) and (year != 2004 or region == 'N')").copy()
    gaps.loc[gaps.intercept_id == 1, "psu_id"] = "S0"
    gaps.loc[gaps.intercept_id == 2, "psu_id"] = None
    gaps.loc[gaps.intercept_id == 4, "year"] = None
    holes = catch.query("year != 2001 or wave == 3").astype({"landings_kg": float, "catch_weight": float})
    first = holes.groupby("year").head(1).index
    holes.loc[first[1], "landings_kg"] = np.nan
    holes.loc[first[2], "catch_weight"] = np.nan
    holes.loc[(holes.year == 2004) & (holes.day == 0), "landings_kg"] = 0
    holes.loc[first[4], "discards_n"] = -9
    spike = catch.assign(landings_n=catch.landings_n.mask(catch.intercept_id == 193, 100)).drop(columns="landings_kg")
    previous = pd.DataFrame({"year": [2001, 2002, 1990], "value": [600, 720, 1]})
    toml = (
        sources(gaps="intercepts", holes="intercept_catch", spike="intercept_catch", previous="table")
        + SOURCES
        + analysis("clean", 'previous = "previous"')
        + analysis("gaps", intercepts="gaps")
        + analysis(
            "holes", 'by = "region"\nprevious = "SELECT year, value / 1000 AS landings_n FROM previous"', catch="holes"
        )
        + analysis("spike", "where = \"area = 'inshore'\"", catch="spike")
        + OTHERS
        + paper_on("clean", "gaps", "holes", "spike")
    )
    files = {"trips": trips, "catch": catch, "gaps": gaps.astype({"year": "Int64"}), "holes": holes, "spike": spike}
    return run_project(folder, toml, previous=previous, **files)


def column(project, table, name):
    return project.sql(f"FROM {table} ORDER BY ALL")[name].astype(float).fillna(-1).tolist()


def test_a_clean_survey_by_hand_and_in_silence(project):
    year = project.sql("FROM clean.annual WHERE year = 2003").iloc[0]
    totals = ["landings_n", "discards_n", "landings_kg", "value", "angler_trips", "interviews", "positive_interviews"]
    assert year[totals].tolist() == [720, 240, 1440, 1.44, 960, 96, 72]
    assert year.landings_var == 0 and not year.lower_bound
    assert findings(project, "clean") == {}


def test_a_missing_wave_or_region_marks_the_year(project):
    assert column(project, "gaps.annual", "is_partial") == [0, 1, 0, 1, 0]
    found = findings(project, "gaps")
    assert (list(found["missing_waves"].years), found["missing_waves"].level) == ([2002], "serious")
    assert "wave 4 of 2002" in found["missing_waves"].message
    assert (list(found["unsampled_regions"].years), found["unsampled_regions"].level) == ([2004], "serious")


def test_faults_of_the_design_are_found_and_lose_no_catch(project):
    assert column(project, "gaps.annual", "landings_n")[0] == 720
    found = findings(project, "gaps")
    assert {"psu_in_two_strata", "interviews_without_design", "interviews_unplaced"} <= found.keys()
    assert exclusions(project, "gaps")["catch", "catch of the species without its interview"] == 72
    assert found["catch_without_interview"].level == "serious"


def test_what_is_unknown_never_becomes_a_zero(project):
    assert column(project, "holes.overall", "landings_n") == [-1, 720, -1, 720, 720]
    assert column(project, "holes.overall", "landings_kg") == [-1, -1, -1, 1200, 1440]
    assert column(project, "holes.overall", "discards_var") == [-1, 0, -1, 0, -1]
    assert column(project, "holes.overall", "angler_trips") == [960] * 5
    assert column(project, "holes.annual WHERE region = 'S'", "landings_kg") == [-1, 720, 720, 600, 720]
    serious = project.sql("SELECT DISTINCT unnest(years) AS year FROM holes.warnings WHERE level = 'serious'")
    assert sorted(serious.year) == list(range(2001, 2006))
    assert column(project, "holes.annual WHERE region = 'S'", "lower_bound") == [0, 0, 0, 1, 0]


def test_a_spike_is_traced_to_its_interview(project):
    top = project.sql("FROM spike.drivers WHERE year = 2003 AND measure = 'landings' AND place = 1").iloc[0]
    assert (top.intercept_id, top.estimate, top.spike_ratio) == ("193", 1000, 1710 / 720)
    assert column(project, "spike.annual", "landings_pse")[2] == pytest.approx(100 * 990 / 1710)
    found = findings(project, "spike")
    assert [list(found[code].years) for code in ("spike_from_few_interviews", "pse_above_50")] == [[2003]] * 2
    assert column(project, "spike.annual", "value") == [-1] * 5 and "interview_catch_unknown" not in found


def test_the_previous_series_is_compared_and_its_unit_doubted(project):
    assert column(project, "clean.comparison", "change_pct") == pytest.approx([20, 0])
    assert "tenfold" in findings(project, "holes")["previous_catch_unlike"].message


def test_it_feeds_total_catch_by_weight_and_proxy_discards(project):
    assert column(project, "total.annual", "value") == pytest.approx([1.44, 0.72, 1.44, 0.72, 1.44])
    assert column(project, "total.annual", "lower_bound") == [0, 1, 0, 1, 0]
    assert "missing_waves" in findings(project, "total")
    assert column(project, "proxy.annual", "value") == pytest.approx([100 / 3] * 5)


def test_the_export_has_the_known_years_and_names_the_others(project):
    with pytest.raises(DataError, match="2001 and 2003, with no estimate"):
        project.export("holes", "ss3")
    assert "lower bound" in project.export("gaps", "ss3").decode()


def test_the_paper_marks_what_is_imprecise_or_partial(project, folder):
    text = paper_text(folder / "out/paper.html")
    assert "58‡" in text and "360§" in text and "not totals for the year" in text
    assert "the spike of 2003" in text and "by 20% at most" in text
    assert "not available" not in text and "nan" not in text.split()


def test_a_small_wave_without_catch_is_unknown_and_a_filtered_file_is_doubted(bench):
    trips, catch = survey()
    few = "FROM trips WHERE year = 2001 AND (wave = 3 OR intercept_id = '49')"
    toml = (
        SOURCES
        + sources(lucky="intercepts")
        + analysis("few", intercepts=few, catch="FROM catch WHERE intercept_id <> '49'")
    )
    toml += analysis("lucky", intercepts="lucky")
    project = bench.run(toml, trips=trips, catch=catch, lucky=trips[trips.angler < 3])
    assert column(project, "few.annual", "landings_n") == [-1]
    assert "wave 4 of 2001" in findings(project, "few")["wave_without_catch"].message
    assert "Every interview caught" in findings(project, "lucky")["interviews_filtered"].message


def test_summed_rows_keep_their_sampling_weight(bench):
    trips, catch = survey()
    toml = SOURCES + 'repeats = "sum"\n' + analysis("a")
    project = bench.estimate(toml, trips=trips, catch=pd.concat([catch, catch]))
    assert column(project, "a.annual", "landings_n") == [1440] * 5


@pytest.mark.parametrize(
    ("settings", "change", "error", "message"),
    [
        ("", lambda catch: pd.concat([catch, catch[catch.wave == 4]]), DataError, "is also on line"),
        ("", lambda catch: catch.assign(intercept_id=catch.intercept_id + 1000), DataError, "would count as a zero"),
        ("", lambda catch: catch.replace("porgy", "porgie"), DataError, 'Did you mean "porgie"'),
        ('previous = "trips"', lambda catch: catch, ProjectError, "previous has nothing to compare"),
    ],
)
def test_what_cannot_be_estimated_is_refused(bench, settings, change, error, message):
    trips, catch = survey()
    with pytest.raises(error, match=message):
        bench.run(SOURCES + analysis("a", settings), trips=trips, catch=change(catch))


def test_a_paper_on_named_vessels_withholds_a_thin_year_and_every_single_interview(tmp_path):
    trips, catch = survey()
    trips["vessel"] = np.where(trips.year == 2002, "Sea Robin", "boat " + trips.day.astype(str))
    catch.loc[trips.year == 2002, "landings_n"] = 11
    toml = sources(trips="table", catch="intercept_catch") + analysis("a") + paper_on("a")
    run_project(tmp_path, toml, trips=trips, catch=catch)
    text = paper_text(tmp_path / "out/paper.html")
    assert "withheld" in text and "720" in text
    assert not any(secret in text for secret in ("7,920", "3,960", "Sea Robin", "one interview was", "not available"))
