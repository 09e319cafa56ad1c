import io
import math
import re

import numpy as np
import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

from fishhouse import DataError, Project, ProjectError
from fishhouse.config.folder import Folder
from fishhouse.query.reading import reading
from fishhouse.reports.export.export import export
from fishhouse.reports.export.options import Options
from fishhouse.reports.kit.results import Release
from tests.projects import SHARED, needs_shared_data, run_project, sources

HOSTILE = "=1+1"
PROJECT = (
    sources(tows="tows", catch="tow_catch", strata="strata", fish="fish", landings="landings", removals="table")
    + sources(headboat="catch_estimates", charter="catch_estimates")
    + """
[analyses.index]
method = "survey_index"
tows = "tows"
catch = "catch"
strata = "strata"
species = "cod"
by = ["season"]
bootstrap = 0

[analyses.total]
method = "total_catch"
components = { all = "removals" }

[analyses.holed]
method = "total_catch"
components = { all = "SELECT * FROM (VALUES (2001, 10), (2003, 30)) AS given (year, value)" }

[analyses.weighed]
method = "discard_ratios"
ratios = "SELECT year, 2 AS ratio FROM removals"
landings = "landings"

[analyses.proxy]
method = "proxy_discards"
target = "headboat"
donor = "charter"
reliable_from = 2002
ratio_years = [2002, 2002]

[analyses.comps]
method = "compositions"
fish = "fish"
landings = "landings"
bins = { first_mm = 250, last_mm = 270, width_mm = 10 }
plus_group = 2
min_fish = 2

[analyses.shown]
method = "series"
title = "Removals"
unit = "t"
series = { "{=1+1}" = "removals" }
"""
)
ESTIMATES = "year,landings_n,discards_n,landings_var,discards_var\n"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    # Two tows a year. In the fall 2002 caught nothing and 2003 was not surveyed.
    surveys = {("fall", 2001): (1, 3), ("fall", 2002): (0, 0), ("fall", 2004): (2, 8), (HOSTILE, 2001): (4, 6)}
    tows = pd.DataFrame(
        {"tow_id": f"{season}{year}{n}", "year": year, "season": season, "stratum": 1, "weight_kg": weight}
        for (season, year), weights in surveys.items()
        for n, weight in enumerate(weights)
    )
    run_project(
        folder := tmp_path_factory.mktemp("exports"),
        PROJECT,
        tows=tows,
        catch=tows.assign(species="cod"),
        strata="stratum,area_km2\n1,10\n",
        fish="year,region,trip_id,length_mm,count,age\n2001,NC,a,250,3,1\n2001,NC,b,270,1,5\n2002,NC,c,260,1,1\n",
        landings="year,region,weight_kg\n2001,NC,5\n2002,NC,5\n",
        removals="year,value\n2001,453.59237\n2002,0\n",
        headboat=ESTIMATES + "2001,1000,,0,\n2002,2000,4000,0,160000\n",
        charter=ESTIMATES + "2001,100,300,0,0\n2002,100,100,0,0\n",
    )
    return folder


@pytest.fixture(scope="module")
def project(folder):
    return Project(folder)


@pytest.fixture(scope="module")
def release(folder):
    with reading(Folder.at(folder)) as db:
        yield Release(db, 3)


def data_lines(text):
    """A model file as ADMB reads it: the numbers of each line, without comments."""
    lines = (line.partition("#")[0].split() for line in text.splitlines())
    return [[float(word) for word in line] for line in lines if line]


def exported(project, analysis, format, **options):
    return project.export(analysis, format, **options).decode()


def written(release, analysis, format, **options):
    """As `exported`, without opening the warehouse and reading its tables each time."""
    return export(release.results(analysis), Options(format, **options)).decode()


def log_se(cv):
    return math.sqrt(math.log(1 + cv**2))


def assert_lines(text, expected):
    assert data_lines(text) == [pytest.approx(line) for line in expected]


def test_an_index_has_a_log_scale_se_for_ss3_and_a_cv_for_bam(project, release):
    text = exported(project, "index", "ss3", fleet=4, month=10)
    rows = [[2001, 10, 4, 5, log_se(0.2)], [2001, 10, 5, 2, log_se(0.5)], [2004, 10, 5, 5, log_se(0.6)]]
    assert_lines(text, [*rows, [-9999, 1, 1, 1, 1]])
    assert "2003, with no estimate" in text and "2002, with an estimate of zero" in text
    unbroken, with_a_gap = [[2001], [2001], [5], [0.2]], [[2], [2001, 2004], [2, 5], [0.5, 0.6]]
    assert_lines(written(release, "index", "bam"), unbroken + with_a_gap)


def test_catch_is_in_each_models_unit_and_an_assumed_cv_is_named(project, release):
    text = written(release, "total", "ss3")
    assert_lines(text, [[2001, 1, 1, 453.59237, log_se(0.05)], [2002, 1, 1, 0, log_se(0.05)], [-9999, 0, 0, 0, 0]])
    assert "0.05 is assumed" in text
    assert_lines(exported(project, "total", "bam", cv=0.1), [[2001], [2002], [1000, 0], [0.1, 0.1]])


def test_discards_are_in_thousands_of_fish(release):
    rows = [[2001, 7, 1, 6, log_se(0.1)], [2002, 7, 1, 4, log_se(0.1)], [-9999, 0, 0, 0, 0]]
    assert data_lines(written(release, "proxy", "ss3"))[:3] == [pytest.approx(row) for row in rows]


def test_compositions_have_bins_and_sample_sizes_and_no_thin_year(release):
    text = written(release, "comps", "ss3")
    lengths = [[3], [24.5, 25.5, 26.5], [2001, 7, 1, 0, 0, 2, 0.75, 0, 0.25], [-9999, *[0] * 8]]
    ages = [[3], [0, 1, 2], [2001, 7, 1, 0, 0, 1, -1, -1, 2, 0, 0.75, 0.25], [-9999, *[0] * 11]]
    assert_lines(text, lengths + ages)
    assert "2002, with fewer samples" in text
    lengths = [[3], [10], [250, 260, 270], [1], [2001], [2], [4], [0.75, 0, 0.25]]
    assert_lines(written(release, "comps", "bam"), [*lengths, [3], [0, 1, 2], [1], [2001], [2], [4], [0, 0.75, 0.25]])


def test_a_standardized_index_is_exported_with_its_own_cv(bench):
    # With every trip positive and no factor, two years with the same spread stand as their geometric means, 1 to 3.
    trips = pd.DataFrame({"trip_id": range(8), "year": [2001] * 4 + [2003] * 4, "anglers": 1, "hours": 1})
    catch = trips[["trip_id"]].assign(species="cod", kept_n=[1, 2, 4, 8, 3, 6, 12, 24])
    toml = '[analyses.rate]\nmethod = "cpue_index"\ntrips = "trips"\ncatch = "catch"\nspecies = "cod"\nfactors = []'
    bench.run(sources(trips="trips", catch="trip_catch") + toml, trips=trips, catch=catch)
    release = Release(bench.db, 3)
    first, last = bench.sql("SELECT cv FROM rate.annual WHERE value NOT NULL ORDER BY year").cv
    text = written(release, "rate", "ss3", fleet=3)
    assert_lines(text, [[2001, 7, 3, 0.5, log_se(first)], [2003, 7, 3, 1.5, log_se(last)], [-9999, 1, 1, 1, 1]])
    assert "2002, with no estimate" in text
    assert_lines(written(release, "rate", "bam"), [[2], [2001, 2003], [0.5, 1.5], [first, last]])


def test_survey_compositions_are_raised_to_the_catch_and_skip_no_bin(bench):
    # Tow a caught 30 fish of 10 cm and age 1, and tow b 10 of 12 cm and age 3. Nothing was measured in 2002.
    tows = "tow_id,year,stratum,species,number,weight_kg\na,2001,1,cod,30,3\nb,2001,1,cod,10,2\nc,2002,1,cod,5,1\n"
    toml = PROJECT[PROJECT.index("[analyses.index]") : PROJECT.index('by = ["season"]')] + 'lengths = "fish"'
    bench.run(
        sources(tows="tows", catch="tow_catch", strata="strata", fish="fish") + toml,
        tows=tows,
        catch=tows,
        strata="stratum,area_km2\n1,10\n",
        fish="tow_id,year,length_mm,count,age\na,2001,100,1,1\nb,2001,120,4,3\n",
    )
    release = Release(bench.db, 3)
    lengths = [[3], [10, 11, 12], [2001, 7, 1, 0, 0, 2, 0.75, 0, 0.25], [-9999, *[0] * 8]]
    ages = [[3], [1, 2, 3], [2001, 7, 1, 0, 0, 1, -1, -1, 2, 0.75, 0, 0.25], [-9999, *[0] * 11]]
    assert data_lines(written(release, "index", "ss3"))[-8:] == [pytest.approx(line) for line in lengths + ages]
    lengths = [[3], [10], [105, 115, 125], [1], [2001], [2], [5], [0.75, 0, 0.25]]
    assert data_lines(written(release, "index", "bam"))[4:12] == [pytest.approx(line) for line in lengths]


def test_csv_holds_the_exported_years_or_a_whole_table(project):
    rows = pd.read_csv(io.StringIO(exported(project, "comps", "csv")))
    assert list(rows.query("data == 'lengths'").length_mm) == [250, 260, 270] and set(rows.year) == {2001}
    assert set(pd.read_csv(io.StringIO(exported(project, "comps", "csv", table="lengths"))).year) == {2001, 2002}


@pytest.mark.parametrize(("analysis", "label"), [("index", HOSTILE), ("shown", "{=1+1}")])
def test_labels_stay_text_in_a_workbook(project, analysis, label):
    book = CalamineWorkbook.from_filelike(io.BytesIO(project.export(analysis, "xlsx")))
    assert label in {cell for row in book.get_sheet_by_name("annual").to_python() for cell in row}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(("indx", "ss3"), 'Did you mean "index"'), (("index", "ss"), 'mean "ss3"'), (("shown", "bam"), "csv or xlsx")],
)
def test_a_wrong_request_gets_the_fix(project, arguments, message):
    with pytest.raises(ProjectError, match=message):
        project.export(*arguments)


def ss3_blocks(text):
    """For each block of rows that ends in -9999: its header's words, the width of its rows, and its last row."""
    for header, body in re.findall(r"^#_(?:Catch data: )?(year[ ,].*)\n((?:.*\n)*? *-9999.*)", text, re.MULTILINE):
        *rows, last = data_lines(body) or [[]]
        if rows:
            yield re.findall(r"\w+", header.partition("(")[0]), {len(row) for row in rows}, last


@needs_shared_data
def test_ss3_blocks_are_laid_out_like_a_real_file(release):
    real = (SHARED / "data" / "model-inputs" / "ss3_vermilion.dat").read_text()
    real = re.sub(r"^#_year.*\n#  -9999.*", "", real, flags=re.MULTILINE)  # a block that is switched off
    catch, index, discards, lengths, ages = ss3_blocks(real)
    assert [*ss3_blocks(written(release, "index", "ss3"))] == [index]
    assert [*ss3_blocks(written(release, "proxy", "ss3"))] == [discards, catch]
    for ours, theirs, bins in zip(ss3_blocks(written(release, "comps", "ss3")), (lengths, ages), (12, 14), strict=True):
        assert ours == (theirs[0], {width - bins + 3 for width in theirs[1]}, theirs[2][: 3 - bins])


@needs_shared_data
def test_bam_sections_are_laid_out_like_a_real_file(release):
    def read_series(lines):
        [first], [last], values, cvs, *rest = lines
        assert len(values) == len(cvs) == last - first + 1
        return rest

    def read_composition(lines, bins):
        [n], years, trips, fish, *rest = lines
        assert len(years) == len(trips) == len(fish) == n and all(np.less_equal(trips, fish))
        assert np.shape(rest[: int(n)]) == (n, bins) and np.allclose(np.sum(rest[: int(n)], axis=1), 1, atol=0.01)

    def read_length_bins(lines):
        [n], [width], midpoints, *rest = lines
        assert len(midpoints) == n and set(np.diff(midpoints)) == {width}
        return n, rest

    real = (SHARED / "data" / "model-inputs" / "sedar55_vermilion_bam.dat").read_text()
    bins, _ = read_length_bins(data_lines(real.partition("#Number length bins")[2].partition("\n")[2]))
    read_composition(read_series(data_lines(real.partition("###MARMAP FL snapper trap index")[2])), bins)
    assert read_series(data_lines(written(release, "total", "bam"))) == []
    bins, rest = read_length_bins(data_lines(written(release, "comps", "bam")))
    read_composition(rest, bins)


def test_each_group_can_have_its_own_month_and_partition(project, release):
    rows = data_lines(exported(project, "index", "ss3", month={"FALL": 10, HOSTILE: 4}))
    assert [row[:3] for row in rows[:-1]] == [[2001, 4, 1], [2001, 10, 2], [2004, 10, 2]]
    assert "All groups have month 7" in written(release, "index", "ss3")
    with pytest.raises(ProjectError, match="gives 0 values for the group season"):
        exported(project, "index", "ss3", month={"fall": 10})
    assert data_lines(exported(project, "comps", "ss3", partition="discarded"))[2][:5] == [2001, 7, 1, 0, 1]


def test_ages_go_on_the_models_bins(project):
    assert data_lines(exported(project, "comps", "bam", ages=(1, 2)))[-7:] == [
        [2],
        [1, 2],
        [1],
        [2001],
        [2],
        [4],
        [0.75, 0.25],
    ]
    with pytest.raises(DataError, match="Set plus_group = 5"):
        exported(project, "comps", "ss3", ages=(1, 5))


def test_a_hole_in_the_catch_is_not_left_for_the_model_to_read_as_zero(project, release):
    with pytest.raises(DataError, match="no value for 2002"):
        written(release, "holed", "ss3")
    rows = data_lines(exported(project, "holed", "ss3", missing="interpolate"))
    assert [row[3] for row in rows[:-1]] == [10, 20, 30]


def test_discards_in_weight_are_not_passed_off_as_numbers(project, release):
    assert "the model reads discards in thousands of fish" in written(release, "weighed", "bam")
    text = exported(project, "weighed", "bam", mean_weight_kg=0.5)
    assert data_lines(text)[2] == [pytest.approx(2 * 0.005 / 0.5)] * 2 and "the model reads" not in text
