"""What every method shares: inputs as sources, tables and SELECTs, and names of any kind."""

import json

import duckdb
import pytest

from fishhouse import DataError, ProjectError
from fishhouse.analysis.engine.registry import settings_class
from tests.projects import exclusions, run_project, sources, warnings, write_project

FILES = {
    "tows": "tow_id,year,stratum,season\n1,2001,1,FALL\n2,2001,1,FALL\n3,2001,1,\n",
    "catch": 'tow_id,species,weight_kg\n1,"O\'Hara\'s ""cod""",4\n',
    "strata": "stratum,area_km2\n1,10\n",
}
SOURCES = sources(tows="tows", catch="tow_catch", strata="strata")


def survey(name="index", **changes):
    settings = {"method": "survey_index", "tows": "tows", "catch": "catch", "strata": "strata"}
    settings |= {"species": "O'Hara's \"cod\""} | changes
    return f"{SOURCES}[analyses.{name}]\n" + "".join(f"{key} = '''{value}'''\n" for key, value in settings.items())


def test_any_name_works_and_the_warehouse_stands_alone(tmp_path):
    reader = """[analyses.select]\nmethod = "total_catch"\ncomponents.from = '''it's "odd".annual'''\n"""
    project = run_project(tmp_path, survey(json.dumps('it\'s "odd"')) + reader, **FILES)
    assert project.sql('SELECT value FROM "select".annual').value.item() == pytest.approx(4 / 3)
    moved = (tmp_path / "warehouse.duckdb").rename(tmp_path / "elsewhere.duckdb")
    with duckdb.connect(moved, read_only=True) as db:
        assert db.execute('SELECT tows FROM "it\'s ""odd""".annual').fetchall() == [(3,)]


def test_a_select_is_given_the_types_of_its_kind(tmp_path):
    tows = "SELECT CAST(tow_id AS DOUBLE) AS tow_id, DATE '2001-05-01' AS towed_at, '001' AS stratum FROM tows"
    annual = run_project(tmp_path, survey(tows=tows), **FILES).sql("FROM index.annual")
    assert (annual.year.item(), annual.value.item()) == (2001, pytest.approx(4 / 3))


def test_a_column_named_after_a_star_replaces_the_stars(tmp_path):
    tows = "SELECT *, 'SPRING' AS Season, 0.5 AS swept_km2 FROM tows"
    annual = run_project(tmp_path, survey(tows=tows, by="season"), **FILES).sql("FROM index.annual")
    assert (annual.season.item(), annual.biomass_mt.item()) == ("SPRING", pytest.approx(4 / 3 / 0.5 * 10 / 1000))


def test_a_blank_group_is_counted(tmp_path):
    project = run_project(tmp_path, survey(by="Season"), **FILES)
    assert exclusions(project, "index") == {("tows", "blank season"): 1}
    assert project.sql("FROM index.annual").iloc[0, :3].tolist() == ["FALL", 2001, 2]


def test_labels_that_two_inputs_spell_differently_are_pointed_out(tmp_path):
    files = FILES | {"tows": FILES["tows"] + "4,2001,Deep A,FALL\n", "strata": FILES["strata"] + "DEEP  a,10\n"}
    assert 'spell some of their stratum labels differently ("DEEP  a" / "Deep A")' in warnings(
        run_project(tmp_path, survey(), **files), "index"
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
def test_a_wrong_input_is_named_with_its_fix(tmp_path, changes, error, message):
    with pytest.raises(error, match=message):
        write_project(tmp_path, survey(**changes), **FILES).run()


def test_year_under_by_changes_nothing():
    assert settings_class("total_catch")(method="total_catch", components={"a": "a"}, by=["Year", "zone"]).by == [
        "zone"
    ]


def test_a_column_after_a_star_replaces_the_stars_in_a_project_view(tmp_path):
    (tmp_path / "sql").mkdir()
    (tmp_path / "sql" / "renamed.sql").write_text("SELECT *, 'AUTUMN' AS season FROM tows")
    project = run_project(tmp_path, survey(tows="renamed", by="season"), **FILES)
    assert project.sql("SELECT season, tows FROM index.annual").values.tolist() == [["AUTUMN", 3]]


SPRING = "SELECT *, 'SPRING' AS season FROM tows"
UNSEASONED = FILES | {"tows": "tow_id,year,stratum\n1,2001,1\n2,2001,1\n3,2001,1\n"}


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
def test_a_column_after_a_star_replaces_the_stars_at_any_depth(tmp_path, tows):
    project = run_project(tmp_path, survey(tows=f"{tows} ", by="season"), **FILES)
    assert project.sql("SELECT season, tows FROM index.annual").values.tolist() == [["SPRING", 3]]


@pytest.mark.parametrize(("files", "expected"), [(UNSEASONED, ["SPRING", 3]), (FILES, ["FALL", 2])])
def test_a_joined_column_replaces_only_one_that_is_empty(tmp_path, files, expected):
    tows = "SELECT * FROM tows JOIN (SELECT 2001 AS year, 'SPRING' AS season) USING (year)"
    project = run_project(tmp_path, survey(tows=tows, by="season"), **files)
    assert project.sql("SELECT season, tows FROM index.annual").values.tolist() == [expected]


@pytest.mark.parametrize(
    "condition",
    ["stratum <> '01'", "'01' <> stratum", "stratum NOT IN ('01')", "CASE stratum WHEN '01' THEN false ELSE true END"],
)
def test_a_code_with_leading_zeros_is_pointed_out_wherever_it_is_tested(tmp_path, condition):
    (tmp_path / "sql").mkdir()
    (tmp_path / "sql" / "chosen.sql").write_text(f"SELECT * FROM tows WHERE {condition}")
    (tmp_path / "sql" / "passed_on.sql").write_text("SELECT * FROM chosen")
    toml = survey(tows=f"SELECT * FROM passed_on WHERE {condition} ", where=f"{condition} ")
    said = warnings(run_project(tmp_path, toml, **FILES), "index")
    for place in ("file sql/chosen.sql", "setting tows", "setting where"):
        assert f"The {place} compares stratum with a code that has leading zeros" in said
    assert "Write '1' for '01'." in said


def test_a_code_that_the_user_pads_again_is_not_pointed_out(tmp_path):
    tows = "FROM (SELECT *, lpad(stratum, 2, '0') AS stratum FROM tows) WHERE stratum = '01' "
    project = run_project(tmp_path, survey(tows=tows), **FILES)
    assert "leading zeros" not in warnings(project, "index")
    assert project.sql("FROM index.annual").tows.item() == 3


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


def test_a_method_that_works_by_year_refuses_fish_without_years(tmp_path):
    toml = sources(fish="fish") + '[analyses.a]\nmethod = "compositions"\nfish = "fish"\n'
    toml += "bins = { first_mm = 100, last_mm = 500, width_mm = 50 }\n"
    with pytest.raises(DataError, match="fish has no years, and compositions works by year"):
        run_project(tmp_path, toml, fish="length_mm\n300\n")


def test_a_measurement_under_by_is_refused_before_any_fit(tmp_path):
    toml = '[analyses.a]\nmethod = "growth"\nmodels = "length_weight"\nby = "tag"\n'
    toml += 'fish = "SELECT range AS tag, 300 AS length_mm, 0.3 AS weight_kg FROM range(10001)"\n'
    with pytest.raises(ProjectError, match="by makes 10,001 groups, and the most is 10,000"):
        run_project(tmp_path, toml)
