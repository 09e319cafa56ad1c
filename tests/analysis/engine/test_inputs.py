"""What every method shares: inputs as sources, tables and SELECTs, and names of any kind."""

import json
import shutil

import duckdb
import pytest

from fishhouse import DataError, ProjectError
from fishhouse.analysis.engine.registry import settings_class
from fishhouse.analysis.execute import check_analysis
from fishhouse.config.folder import Folder
from fishhouse.config.project_file import read_project
from fishhouse.config.tracing import catalog_of, trace
from fishhouse.etl.warehouse.file import connect
from fishhouse.etl.warehouse.project_views import build_view
from tests.projects import exclusions, run_project, sources, warnings, write_project

FILES = {
    "tows": "tow_id,year,stratum,season\n1,2001,1,FALL\n2,2001,1,FALL\n3,2001,1,\n",
    "catch": 'tow_id,species,weight_kg\n1,"O\'Hara\'s ""cod""",4\n',
    "strata": "stratum,area_km2\n1,10\n",
    "unseasoned": "tow_id,year,stratum\n1,2001,1\n2,2001,1\n3,2001,1\n",
}
SOURCES = sources(tows="tows", catch="tow_catch", strata="strata", unseasoned="tows")
TOWS_BY_SEASON = "SELECT season, count(*) FROM index.input_tows GROUP BY season"


def survey(name="index", **changes):
    settings = {"method": "survey_index", "tows": "tows", "catch": "catch", "strata": "strata"}
    settings |= {"species": "O'Hara's \"cod\""} | changes
    keys = "".join(f"{key} = '''{value}'''\n" for key, value in settings.items())
    return f"{SOURCES}[analyses.{name}]\nbootstrap = 0\n{keys}"


@pytest.fixture(scope="module")
def loaded(tmp_path_factory):
    run_project(folder := tmp_path_factory.mktemp("loaded"), SOURCES, **FILES)
    return folder


@pytest.fixture
def folder(loaded, tmp_path):
    """A project whose sources are loaded already."""
    return shutil.copytree(loaded, tmp_path, dirs_exist_ok=True)


@pytest.fixture(scope="module")
def connection(loaded, tmp_path_factory):
    with connect(shutil.copy(loaded / "warehouse.duckdb", tmp_path_factory.mktemp("copy"))) as db:
        yield db


@pytest.fixture
def db(connection):
    yield connection.execute("BEGIN")
    connection.rollback()


@pytest.fixture
def screen(folder, db):
    """Build a project's views and the inputs of its index in `db`, without the method, and give what is said."""

    def said(toml):
        write_project(folder, toml)
        project = read_project(Folder(folder))
        assert trace(project, db)[1] == []
        catalog = catalog_of(project)
        for name, view in sorted(project.views.items()):
            build_view(db, name, view, catalog.locate)
        return "\n".join(found.message for found in check_analysis(db, "index", project.analyses["index"], catalog))

    return said


def test_any_name_works_and_the_warehouse_stands_alone(folder):
    reader = """[analyses.select]\nmethod = "total_catch"\ncomponents.from = '''it's "odd".annual'''\n"""
    project = run_project(folder, survey(json.dumps('it\'s "odd"')) + reader)
    assert project.sql('SELECT value FROM "select".annual').value.item() == pytest.approx(4 / 3)
    moved = (folder / "warehouse.duckdb").rename(folder / "elsewhere.duckdb")
    with duckdb.connect(moved, read_only=True) as db:
        assert db.execute('SELECT tows FROM "it\'s ""odd""".annual').fetchall() == [(3,)]


def test_a_select_is_given_the_types_of_its_kind(bench):
    tows = "SELECT CAST(tow_id AS DOUBLE) AS tow_id, DATE '2001-05-01' AS towed_at, '001' AS stratum FROM tows"
    annual = bench.estimate(survey(tows=tows), **FILES).sql("FROM index.annual")
    assert (annual.year.item(), annual.value.item()) == (2001, pytest.approx(4 / 3))


def test_a_column_named_after_a_star_replaces_the_stars(bench):
    tows = "SELECT *, 'SPRING' AS Season, 0.5 AS swept_km2 FROM tows"
    annual = bench.estimate(survey(tows=tows, by="season"), **FILES).sql("FROM index.annual")
    assert (annual.season.item(), annual.biomass_mt.item()) == ("SPRING", pytest.approx(4 / 3 / 0.5 * 10 / 1000))


def test_a_blank_group_is_counted(bench):
    project = bench.run(survey(by="Season"), **FILES)
    assert exclusions(project, "index") == {("tows", "blank season"): 1}
    assert project.sql("FROM index.annual").iloc[0, :3].tolist() == ["FALL", 2001, 2]


def test_labels_that_two_inputs_spell_differently_are_pointed_out(bench):
    files = {"tows": FILES["tows"] + "4,2001,Deep A,FALL\n", "strata": FILES["strata"] + "DEEP  a,10\n"}
    assert 'spell some of their stratum labels differently ("DEEP  a" / "Deep A")' in warnings(
        bench.run(survey(), **FILES | files), "index"
    )


@pytest.mark.parametrize(
    ("changes", "error", "message"),
    [
        ({"tows": "towz"}, ProjectError, 'Did you mean "tows"'),
        ({"by": "seasn"}, ProjectError, 'Did you mean "season"'),
        ({"where": "yeer > 2000"}, ProjectError, 'Did you mean "year"'),
        ({"where": "year >"}, ProjectError, "not valid SQL"),
        ({"where": "year > 2050"}, DataError, "no rows to use. Left out: 3 outside"),
        ({"tows": "SELECT tow_id, year FROM tows"}, ProjectError, 'no column "stratum"'),
        ({"tows": "SELECT tow_id, stratum, 2001.5 AS year FROM tows"}, DataError, '"2001.5" is not a whole number'),
        ({"tows": "SELECT tows.* FROM tows, range(2)"}, DataError, "more than one row for tow_id = 1"),
        ({"strata": "SELECT stratum, area_km2 / 0 AS area_km2 FROM strata"}, DataError, '"inf" is not a number'),
    ],
)
def test_a_wrong_input_is_named_with_its_fix(bench, changes, error, message):
    with pytest.raises(error, match=message):
        bench.run(survey(**changes), **FILES)


def test_year_under_by_changes_nothing():
    assert settings_class("total_catch")(method="total_catch", components={"a": "a"}, by=["Year", "zone"]).by == [
        "zone"
    ]


def test_a_column_after_a_star_replaces_the_stars_in_a_project_view(folder):
    (folder / "sql").mkdir()
    (folder / "sql" / "renamed.sql").write_text("SELECT *, 'AUTUMN' AS season FROM tows")
    project = run_project(folder, survey(tows="renamed", by="season"))
    assert project.sql("SELECT season, tows FROM index.annual").values.tolist() == [["AUTUMN", 3]]


SPRING = "SELECT *, 'SPRING' AS season FROM tows"


@pytest.mark.parametrize(
    "tows",
    [
        f"WITH named AS ({SPRING}) SELECT * FROM named",
        f"SELECT tow_id, year, stratum, season FROM ({SPRING}) WHERE season = 'SPRING'",
        "WITH a AS (FROM tows), b AS (SELECT *, 'SPRING' AS season FROM a), c AS (FROM b) FROM c",
        f"WITH a AS (FROM tows) FROM (WITH b AS (FROM a) {SPRING.replace('tows', 'b')})",
        f"FROM ({SPRING} WHERE tow_id = '1' UNION ALL SELECT *, 'SPRING' FROM tows WHERE tow_id > '1')",
        "WITH RECURSIVE n AS (SELECT 1 AS i UNION ALL SELECT i + 1 FROM (FROM n) WHERE i < 2), "
        "t AS (SELECT *, 'SPRING' AS season FROM tows, n WHERE i = 2) FROM t",
        "SELECT *, named AS season FROM tows, LATERAL (SELECT * FROM (SELECT 'SPRING' AS named) WHERE year > 0)",
    ],
)
def test_a_column_after_a_star_replaces_the_stars_at_any_depth(screen, db, tows):
    screen(survey(tows=f"{tows} ", by="season"))
    assert db.execute(TOWS_BY_SEASON).fetchall() == [("SPRING", 3)]


@pytest.mark.parametrize(("source", "expected"), [("unseasoned", ("SPRING", 3)), ("tows", ("FALL", 2))])
def test_a_joined_column_replaces_only_one_that_is_empty(screen, db, source, expected):
    tows = f"SELECT * FROM {source} JOIN (SELECT 2001 AS year, 'SPRING' AS season) USING (year)"
    screen(survey(tows=tows, by="season"))
    assert db.execute(TOWS_BY_SEASON).fetchall() == [expected]


@pytest.mark.parametrize(
    "condition",
    ["stratum <> '01'", "'01' <> stratum", "stratum NOT IN ('01')", "CASE stratum WHEN '01' THEN false ELSE true END"],
)
def test_a_code_with_leading_zeros_is_pointed_out_wherever_it_is_tested(screen, folder, condition):
    (folder / "sql").mkdir()
    (folder / "sql" / "chosen.sql").write_text(f"SELECT * FROM tows WHERE {condition}")
    (folder / "sql" / "passed_on.sql").write_text("SELECT * FROM chosen")
    said = screen(survey(tows=f"SELECT * FROM passed_on WHERE {condition} ", where=f"{condition} "))
    for place in ("file sql/chosen.sql", "setting tows", "setting where"):
        assert f"The {place} compares stratum with a code that has leading zeros" in said
    assert "Write '1' for '01'." in said


def test_a_code_that_the_user_pads_again_is_not_pointed_out(screen, db):
    tows = "FROM (SELECT *, lpad(stratum, 2, '0') AS stratum FROM tows) WHERE stratum = '01' "
    assert "leading zeros" not in screen(survey(tows=tows))
    assert db.execute("SELECT count(*) FROM index.input_tows").fetchall() == [(3,)]


@pytest.mark.parametrize("given", ["Counts", "passed_on", "main.own"])
def test_what_is_known_of_a_source_follows_it_through_any_view(tmp_path, given):
    source = sources(Counts="table") + 'simulated = true\non_error = "set_aside"\nexclude = { odd = "value = 3" }\n'
    (tmp_path / "sql").mkdir()
    (tmp_path / "sql" / "passed_on.sql").write_text("FROM counts")
    run_project(tmp_path, source, Counts="year,value\n2001,1\n2002,2,9\n2003,3\n2004,4\n")
    with duckdb.connect(tmp_path / "warehouse.duckdb") as db:
        db.execute("CREATE VIEW main.Own AS FROM STAGING.counts")
    total = '[analyses.{}]\nmethod = "total_catch"\ncomponents.all = "{}"\n'
    project = run_project(tmp_path, source + total.format("first", given) + total.format("second", "first.annual"))
    assert exclusions(project, "first") == {("components", "odd"): 1}
    assert ("components", "odd") not in exclusions(project, "second")
    for analysis in ("first", "second"):
        assert "1 unreadable row was set aside" in warnings(project, analysis)
        assert b"SIMULATED" in project.export(analysis, "ss3", missing="zero")


def test_a_method_that_works_by_year_refuses_fish_without_years(bench):
    toml = sources(fish="fish") + '[analyses.a]\nmethod = "compositions"\nfish = "fish"\n'
    toml += "bins = { first_mm = 100, last_mm = 500, width_mm = 50 }\n"
    with pytest.raises(DataError, match="fish has no years, and compositions works by year"):
        bench.run(toml, fish="length_mm\n300\n")


def test_a_measurement_under_by_is_refused_before_any_fit(bench):
    toml = '[analyses.a]\nmethod = "growth"\nmodels = "length_weight"\nby = "tag"\n'
    toml += 'fish = "SELECT range AS tag, 300 AS length_mm, 0.3 AS weight_kg FROM range(10001)"\n'
    with pytest.raises(ProjectError, match="by makes 10,001 groups, and the most is 10,000"):
        bench.run(toml)
