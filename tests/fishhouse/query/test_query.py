"""Ad hoc SQL, the dictionary and lineage."""

import datetime
import json
import os
import subprocess
import sys
from contextlib import nullcontext

import duckdb
import pytest
from python_calamine import CalamineWorkbook

from fishhouse import Project, ProjectError, project
from fishhouse.cli.prompt import interact
from fishhouse.config.folder import Folder
from fishhouse.query import browse, lineage, reading
from tests.fishhouse.harbor import command, files_of, rows

AWKWARD = """
SELECT '=1+1' AS formula, 'a,"b"\né' AS words, 0.1::DOUBLE + 0.2 AS sum, NULL AS nothing, true AS flag,
    DATE '2020-02-29' AS day, 12345678901234567 AS id, 'inf'::DOUBLE AS id
"""


@pytest.fixture(scope="module")
def db(built):
    with reading.reading(Folder(built)) as db:
        yield db


@pytest.fixture
def opened(built, db, monkeypatch):
    """The folder of the built project, whose warehouse is not opened again for each query."""
    for module in (project, browse, lineage, reading):
        monkeypatch.setattr(module, "reading", lambda _: nullcontext(db))
    return built


def test_csv_has_full_precision_and_empty_nulls(built):
    assert command(built, "sql", AWKWARD, "--format", "csv").out == (
        "formula,words,sum,nothing,flag,day,id,id_1\n"
        '=1+1,"a,""b""\né",0.30000000000000004,,true,2020-02-29,12345678901234567,inf\n'
    )


def test_json_is_valid(opened):
    [row] = json.loads(command(opened, "sql", AWKWARD, "--format", "json").out, parse_constant=pytest.fail)
    assert list(row.values()) == ["=1+1", 'a,"b"\né', 0.1 + 0.2, None, True, "2020-02-29", 12345678901234567, None]
    assert json.loads(command(opened, "sql", "FROM tows LIMIT 0", "--format", "json").out) == []


def test_a_workbook_keeps_text_and_long_ids_as_text(built, tmp_path):
    assert command(built, "sql", AWKWARD, "--output", tmp_path / "a.xlsx").status == 0
    _, row = CalamineWorkbook.from_path(tmp_path / "a.xlsx").get_sheet_by_index(0).to_python()
    assert row[:2] + row[3:7] == ["=1+1", 'a,"b"\né', "", True, datetime.date(2020, 2, 29), "12345678901234567"]


def test_parquet_from_a_query_saved_by_notepad(built, tmp_path):
    (tmp_path / "q.sql").write_text("SELECT year, value\r\nFROM cod.annual ORDER BY 1; -- é", encoding="utf-16")
    assert command(built, "sql", "--file", tmp_path / "q.sql", "--output", tmp_path / "a.parquet").status == 0
    assert duckdb.read_parquet(str(tmp_path / "a.parquet")).fetchall() == [(2020, 3), (2021, 5)]


def test_a_failed_query_leaves_an_earlier_result(built, tmp_path):
    (tmp_path / "a.csv").write_text("earlier")
    done = command(built, "sql", "SELECT CAST(tow_id AS INTEGER) FROM tows", "--output", tmp_path / "a.csv")
    assert (done.status, (tmp_path / "a.csv").read_text()) == (1, "earlier")


def test_a_table_says_what_it_leaves_out_and_disarms_control_characters(opened):
    assert "the first 1,000 of 1,500 rows" in command(opened, "sql", "FROM range(1500)").out
    assert "\\x1b[2J" in command(opened, "sql", "SELECT chr(27) || '[2J' AS a").out


@pytest.mark.parametrize(
    "query",
    ["DESCRIBE tows", "SUMMARIZE tows", "EXPLAIN FROM tows", "PIVOT tows ON year USING count(*)", "SHOW ALL TABLES",
     "CREATE TEMP TABLE t AS FROM tows; FROM t", "SET VARIABLE y = 2020; SELECT getvariable('y')",
     "SELECT 'copy to' AS copy -- to"],
)  # fmt: skip
def test_ways_of_reading(built, query):
    assert len(Project(built).sql(query))


@pytest.mark.parametrize(
    "query",
    [
        "DELETE FROM raw.tows",
        "CREATE TABLE mine AS SELECT 1",
        "COPY raw.tows TO 'copied.csv'",
        "SELECT 1; COPY raw.tows TO 'warehouse.duckdb'",
        "WITH c AS (COPY raw.tows TO 'warehouse.duckdb.wal') FROM c",
        "EXPLAIN ANALYZE COPY raw.tows TO 'copied.csv'",
        "FROM query('WITH c AS (COPY raw.tows TO ''warehouse.duckdb'' (USE_TMP_FILE false)) FROM c')",
        "EXPORT DATABASE 'exported'",
        "ATTACH 'other.duckdb'",
        "SET enable_external_access = true",
    ],
)
def test_a_query_writes_nothing(light, tmp_path, monkeypatch, query):
    monkeypatch.chdir(tmp_path)
    before = files_of(tmp_path)
    assert command(tmp_path, "sql", query).status == 2
    assert files_of(tmp_path) == before


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        (["FROM cod.anual"], '"cod.annual"'),
        (["FROM annual"], '"cod.annual"'),
        (["FROM cods.annual"], '"cod.annual"'),
        (["SELECT yeer FROM tows"], '"year"'),
        (["SELEC 1"], "syntax error"),
        ([" -- nothing"], "empty"),
        (["FROM 'tows.csv'"], 'kind = "table"'),
        (["SELECT 1; SELECT 2", "--format", "csv"], "one SELECT at a time"),
        (["SELECT 1", "--format", "xlsx"], "--output"),
        (["SELECT 1", "--output", "a.doc"], "--format"),
        (["SELECT 1", "--output", "warehouse.duckdb", "--format", "csv"], "never saved over"),
        (["--file", "absent.sql"], "cannot be read"),
    ],
)
def test_mistakes_name_their_fix(opened, arguments, says):
    done = command(opened, "sql", *arguments)
    assert done.status == 2 and says in done.err


@pytest.mark.parametrize(
    ("dialect", "query", "expected"),
    [
        (
            "oracle",
            "SELECT NVL(NULL, 1), DECODE(2, 1, 'a', 2, 'b'), 7 / 2, 'a' || NULL || 'b' FROM DUAL",
            [(1, "b", 3.5, "ab")],
        ),
        (
            "oracle",
            "SELECT TO_CHAR(TO_DATE('03/04/2020', 'MM/DD/YYYY'), 'YYYY-MM'), TRUNC(2.7) FROM dual\n/",
            [("2020-03", 2)],
        ),
        (
            "oracle",
            "SELECT NVL(GREATEST(1, NULL), -1), SUBSTR('abc', 0, 2), TO_NUMBER('1.5'), MOD(7, 2) FROM dual",
            [(-1, "ab", 1.5, 1)],
        ),
        ("oracle", "SELECT COUNT(*) FROM staging.tows t, staging.catch c WHERE t.tow_id = c.tow_id(+)", [(4,)]),
        (
            "oracle",
            "SELECT TO_CHAR(d, 'yyyy'), TO_CHAR(d, 'Q'), TO_CHAR(d, 'DD-MON') FROM (SELECT DATE '2020-05-01' d)",
            [("2020", "2", "01-MAY")],
        ),
        (
            "oracle",
            "SELECT CAST(1.23456 AS NUMBER), CONCAT('a', NULL), LPAD(5, 3, '0') FROM dual",
            [(1.23456, "a", "005")],
        ),
        (
            "oracle",
            "SELECT TO_CHAR(TO_DATE('01-JAN-63', 'DD-MON-RR'), 'YYYY mon'), TO_CHAR(TO_DATE('49', 'RR'), 'YYYY')",
            [("1963 jan", "2049")],
        ),
        (
            "oracle",
            "SELECT epoch(SYSDATE - (SYSDATE - 30 + 1/24)), TO_CHAR(TRUNC(SYSDATE) - 0.25, 'HH24') FROM dual",
            [(30 * 86400 - 3600, "18")],
        ),
        ("tsql", "SELECT CAST(2.7 AS INT), CONVERT(INT, -2.7), CAST(1 AS FLOAT) / 3", [(2, -2, 1 / 3)]),
        ("oracle", "SELECT tow_id FROM tows MINUS SELECT tow_id FROM catch", [("d",)]),
        ("oracle", "SELECT * FROM (SELECT tow_id FROM tows ORDER BY 1 DESC) WHERE ROWNUM < 3", [("d",), ("c",)]),
        ("oracle", "SELECT YEAR FROM COD.ANNUAL ORDER BY YEAR FETCH FIRST 1 ROWS ONLY", [(2020,)]),
        (
            "oracle",
            "SELECT TO_DATE('2020-03-01', 'YYYY-MM-DD') - TO_DATE('2020-02-01', 'YYYY-MM-DD') FROM dual",
            [(29,)],
        ),
        (
            "postgres",
            "SELECT 7 / 2, 7.0 / 2, 7::float / 2, 100 / 8 / 5, sum(weight_kg) / 5 FROM catch",
            [(3, 3.5, 3.5, 2, 3.2)],
        ),
        (
            "tsql",
            "SELECT TOP 1 [year], ISNULL(NULL, 7) / 2, LEN('abc') FROM staging.tows ORDER BY [year] DESC",
            [(2021, 3, 3)],
        ),
        ("tsql", "SELECT 'tow ' + tow_id + '!' FROM staging.tows WHERE tow_id = 'a'", [("tow a!",)]),
    ],
)
def test_dialects_keep_their_meaning(opened, dialect, query, expected):
    assert [tuple(row) for row in Project(opened).sql(query, dialect=dialect).itertuples(index=False)] == expected


@pytest.mark.parametrize(
    "query",
    [
        "SELECT year FROM tows WHERE ROWNUM < 2 ORDER BY 1",
        "SELECT ROWNUM FROM tows",
        "SELECT TO_CHAR(SYSDATE, 'WW')",
        "SELECT (",
        "SELECT 'a",
    ],
)
def test_what_cannot_be_translated_is_refused(opened, query):
    with pytest.raises(ProjectError, match=r"translated|not valid"):
        Project(opened).sql(query, dialect="oracle")


@pytest.mark.parametrize("query", ["FROM dual", "SELECT NVL(1, 2)", "SELECT sysdate", "FROM tows WHERE ROWNUM < 2"])
def test_oracles_words_without_its_dialect_get_a_hint(opened, query):
    with pytest.raises(ProjectError, match="--dialect oracle"):
        Project(opened).sql(query)


def test_the_prompt_goes_on_after_mistakes_and_sees_refreshes(light, tmp_path, monkeypatch, capsys, caplog):
    def typed():
        yield from ("FROM nowhere;", "SELECT ';'", "AS mark; -- done", ".tables project")
        (tmp_path / "sql/fresh.sql").write_text("SELECT 4242 AS n")
        light.run()
        yield from ("FROM fresh;", ".quit")

    lines = typed()
    monkeypatch.setattr("builtins.input", lambda _: next(lines))
    interact(Folder(tmp_path), "csv", "duckdb")
    out = capsys.readouterr().out
    assert "mark\n;\n" in out and "project.effort" in out and "n\n4242\n" in out
    assert "nowhere" in caplog.text


@pytest.mark.skipif(os.name == "nt", reason="needs a terminal with readline")
def test_the_prompt_remembers_earlier_sessions(light, tmp_path):
    import pty

    def session(keys):
        ours, theirs = pty.openpty()
        call = [sys.executable, "-m", "fishhouse", "sql"]
        with subprocess.Popen(call, cwd=tmp_path, stdin=theirs, stdout=theirs, stderr=theirs) as prompt:
            os.close(theirs)
            screens = []
            for line in (keys, b".quit\n"):
                screens.append(b"")
                while not screens[-1].endswith(b"fishhouse> "):
                    screens[-1] += os.read(ours, 4096)
                os.write(ours, line)
        os.close(ours)
        assert prompt.returncode == 0
        return screens[1]

    assert b"1764" in session(b"SELECT 42 * 42;\n")
    assert b"1764" in session(b"\x10\x10\n")  # back past .quit


def test_a_query_can_be_piped_in(built):
    assert command(built, "sql", "--format", "csv", stdin="SELECT 1 AS a;\n").out == "a\n1\n"


def test_the_dictionary_describes_every_table_and_column(opened):
    for option in ([], ["--columns"]):
        entries = json.loads(command(opened, "tables", "--all", *option, "--format", "json").out)
        assert entries and [entry for entry in entries if not entry["description"]] == []
    assert "One row per year: its tows." in command(opened, "tables", "project").out
    assert "area_covered" in command(opened, "tables", "COD.annual").out
    assert '"cod.annual"' in command(opened, "tables", "cod.anual").err


def test_the_dictionary_keeps_private_tables_until_they_are_asked_for(opened):
    def listed(*arguments):
        return {entry["table"] for entry in json.loads(command(opened, "tables", *arguments, "--format", "json").out)}

    private = {"raw.tows", "cod.stratum_means", "meta.files"}
    assert listed() > {"staging.tows", "project.effort", "cod.annual", "cod.warnings"} and not listed() & private
    assert listed("--all") > private and "raw.tows" in listed("raw")
    assert listed("cod", "--all") - listed("cod") > listed("cod.stratum_means")
    assert "--all" in command(opened, "tables", "cod").err


def test_lineage_follows_a_column_to_the_columns_and_files_behind_it(opened):
    traced = command(opened, "lineage", "cod.annual.value").out
    assert all(part in traced for part in ("raw.catch.weight_kg", "catch.csv (3 rows", "raw.strata.area_km2"))
    year = command(opened, "lineage", "effort.year").out
    assert "raw.tows.year" in year and "tows.csv" in year and "stratum" not in year


def test_lineage_goes_through_fits_and_counts(opened):
    assert "computed in Python" in (limits := command(opened, "lineage", "cod.annual.lci").out)
    assert "catch.csv" in limits
    assert "tows.csv" in command(opened, "lineage", "project.effort.tows").out
    assert 'Did you mean "value"' in command(opened, "lineage", "cod.annual.valu").err


def test_the_warehouse_opens_under_another_name_without_fishhouse(full, tmp_path):
    expected = rows(full, "SELECT year, value FROM cod.annual ORDER BY year")
    with duckdb.connect((tmp_path / "warehouse.duckdb").rename(tmp_path / "moved.db"), read_only=True) as db:
        assert db.execute("SELECT year, value FROM cod.annual ORDER BY year").fetchall() == expected
