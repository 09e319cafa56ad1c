"""The command line as a process, init, and the public surface."""

import logging
import os
import signal
import subprocess
import sys
import time
import tomllib
from functools import partial
from pathlib import Path

import pytest

import fishhouse
from fishhouse import cli, examples
from fishhouse.cli.arguments import expanded
from fishhouse.config.folder import Folder
from fishhouse.config.project_file import read_project
from fishhouse.config.tracing import trace
from fishhouse.refresh import version
from tests.fishhouse.harbor import ANALYSIS, CATCH, SOURCES, TOWS, append, command, files_of, harbor, process, rows

ROOT = Path(__file__).parents[3]


def test_the_python_interface_is_what_the_manual_says():
    assert fishhouse.__all__ == ["BusyError", "DataError", "FishhouseError", "Project", "ProjectError"]
    methods = [name for name in dir(fishhouse.Project()) if name[0] != "_"]
    assert methods == ["changes", "check", "export", "restore", "review", "run", "snapshot", "sql", "status"]


def test_the_version_is_the_release_and_follows_the_code(tmp_path, monkeypatch):
    assert tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"] == version.RELEASE
    monkeypatch.setattr(fishhouse.sql, "__path__", [str(tmp_path)])
    (tmp_path / "step.sql").write_text("SELECT 1")
    before = version.version.__wrapped__()
    (tmp_path / "step.sql").write_text("SELECT 2")
    assert version.version.__wrapped__() != before


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [
        (["run", "--help"], {"duckdb", "rich"}),
        (["sql", "FROM cod.annual"], {"pandas", "numpy", "sqlglot"}),
        (["run"], {"pandas", "numpy", "jinja2", "rich"}),
    ],
)
def test_quick_commands_import_nothing_heavy(full, tmp_path, arguments, unwanted):
    done = process(tmp_path, *arguments, env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"})
    imported = {line.rpartition("|")[2].strip() for line in done.err.splitlines()}
    assert done.status == 0 and "typer" in imported and not imported & unwanted


def test_a_log_is_plain_lines_on_standard_error(light, tmp_path):
    done = process(tmp_path, "run", "strata", "--force", env=os.environ | {"LC_ALL": "C"})
    assert (done.status, done.out) == (0, "")
    assert done.err == f"Refreshed {tmp_path / 'warehouse.duckdb'}: 1 source (strata).\n"
    assert command(tmp_path, "run", "--quiet") == (0, "", "")


def test_on_a_terminal_each_step_is_wiped_by_what_follows(capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    handler = cli.terminal._Messages()
    for record in ({"msg": "Loading tows", "passing": True}, {"msg": "Done."}):
        handler.emit(logging.makeLogRecord(record))
    assert capsys.readouterr().err == "Loading tows\r" + " " * 12 + "\rDone.\n"


@pytest.mark.skipif(os.name == "nt", reason="pipes")
def test_a_reader_that_stops_early_causes_no_complaint(built):
    call = [sys.executable, "-m", "fishhouse", "sql", "FROM range(100000)", "--format", "csv"]  # overfills a pipe
    with subprocess.Popen(call, cwd=built, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as query:
        query.stdout.readline()
        query.stdout.close()
        assert (query.stderr.read(), query.wait()) == (b"", 141)


@pytest.mark.skipif(os.name == "nt", reason="signals")
def test_ctrl_c_stops_a_long_query(built):
    sql = "SELECT 1; SELECT count(*) FROM range(1000000000000) WHERE range % 7 = 3"
    call = [sys.executable, "-u", "-m", "fishhouse", "sql", sql]
    hear_it = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)  # a job in the background ignores it
    with subprocess.Popen(call, cwd=built, stdout=subprocess.PIPE, stderr=subprocess.PIPE, preexec_fn=hear_it) as query:
        try:
            query.stdout.readline()
            time.sleep(0.2)
            query.send_signal(signal.SIGINT)
            assert (query.communicate(timeout=60)[1], query.returncode) == (b"Interrupted.\n", 130)
        finally:
            query.kill()


@pytest.mark.parametrize(
    "arguments",
    [
        ["run"],
        ["check"],
        ["status"],
        ["changes"],
        ["tables"],
        ["lineage", "x"],
        ["sql", "SELECT 1"],
        ["restore"],
        ["review"],
        ["snapshot", "a.duckdb"],
    ],
)
def test_a_folder_without_a_project(tmp_path, arguments):
    done = command(tmp_path, *arguments)
    assert done.status == 2 and "--project" in done.err
    assert not list(tmp_path.iterdir())


def test_only_paths_are_expanded_as_windows_leaves_that_to_us(built, tmp_path, monkeypatch):
    asked = {}
    monkeypatch.setattr(cli.terminal, "set_up", lambda: None)
    with monkeypatch.context() as patch:
        patch.setattr(cli, "app", lambda **options: asked.update(options))
        cli.main()
    assert asked["windows_expand_args"] is False
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(tmp_path))
    assert command(built, "sql", "SELECT '~' AS a", "--output", "~/a.csv").status == 0
    (tmp_path / "[a].csv").touch()
    patterns = [Path("~/a*.csv"), Path("~/[a].csv"), Path("none*")]
    assert expanded(patterns) == [tmp_path / "a.csv", tmp_path / "[a].csv", Path("none*")]


def test_a_wrong_name_to_run(built):
    done = command(built, "run", "code")
    assert done.status == 2 and 'Did you mean "cod"' in done.err


def test_init_lists_and_suggests_examples(tmp_path):
    assert "A trawl survey index" in command(None, "init", tmp_path).err
    assert 'Did you mean "survey"' in command(None, "init", tmp_path, "--example", "surveys").err


def test_an_example_joins_a_project_in_its_encoding_and_only_once(tmp_path):
    harbor(tmp_path)
    (tmp_path / "fishhouse.toml").write_text((tmp_path / "fishhouse.toml").read_text(), "utf-16", newline="\r\n")
    assert command(None, "init", tmp_path, "--example", "catch_at_age").status == 0
    assert {"tows", "spine_ages"} <= read_project(Folder(tmp_path)).sources.keys()
    before = files_of(tmp_path)
    assert command(None, "init", tmp_path, "--example", "catch_at_age").status == 0
    assert files_of(tmp_path) == before


def test_init_overwrites_nothing(small_examples, tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data/simulated_survey_tows.csv").write_text("mine")
    assert command(None, "init", tmp_path, "--example", "survey").status == 2
    assert files_of(tmp_path) == {"data/simulated_survey_tows.csv": b"mine"}


def test_all_examples_make_one_project(small_examples, tmp_path):
    assert command(None, "init", tmp_path, "--example", "all").status == 0
    project = read_project(Folder(tmp_path))
    declared = [tomllib.loads(examples.project_text(name)) for name in examples.descriptions()]
    assert len(project.analyses) == sum(len(tables.get("analyses", {})) for tables in declared)
    assert trace(project, None)[1] == []


def test_init_drafts_sources_from_files(tmp_path):
    (tmp_path / "tows.csv").write_text(TOWS)
    (tmp_path / "catch.csv").write_text(CATCH)
    assert command(None, "init", tmp_path / "new", "--from", tmp_path / "tows.csv", tmp_path / "catch.csv").status == 0
    project = fishhouse.Project(tmp_path / "new")
    project.run(papers=False)
    assert rows(project, "SELECT sum(weight_kg) FROM tows JOIN catch USING (tow_id)") == [(16,)]


def test_a_code_with_leading_zeros_in_an_analysis_is_pointed_out(light, tmp_path, caplog):
    append(tmp_path / "fishhouse.toml", ANALYSIS + "where = \"stratum NOT IN ('01')\"\n")
    select = ANALYSIS.replace('tows = "', "tows = \"FROM tows WHERE stratum <> '01' -- ")
    append(tmp_path / "fishhouse.toml", select.replace("analyses.cod", "analyses.selected"))
    light.check()
    told = [message.partition(":")[0] for message in caplog.messages if "Write '1' for '01'" in message]
    assert told == ["analysis cod", "analysis selected"]


@pytest.mark.parametrize(
    ("right", "wrong", "fix"),
    [
        ('kind = "strata"', 'kind = "strata"\ncolumns = { AREA = "area_km2" }', 'as in area_km2 = "AREA"'),
        ('strata = "strata"', 'strata = "strata.csv"', "Declare the file under [sources.NAME]"),
    ],
)
def test_a_beginners_mistake_is_named(tmp_path, right, wrong, fix):
    harbor(tmp_path, (SOURCES + ANALYSIS).replace(right, wrong))
    done = command(tmp_path, "run")
    assert done.status == 2 and fix in done.err
