"""The commands, project files, queries and scripts in the manual really work."""

import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import duckdb
import pytest
from typer.main import get_command

from fishhouse import Project, cli
from fishhouse.etl.warehouse.file import RESERVED_NAMES
from tests.fishhouse.harbor import command, edit, rows
from tests.manual import blocks, page


def run_commands(name):
    for line in "".join(blocks(name, "sh")).splitlines():
        done = command(None, *shlex.split(line)[1:])
        assert done.status == 0, (line, done.err)
        if "--example" in line:  # the bootstrap would take most of the time
            edit(Path("fishhouse.toml"), 'method = "survey_index"', 'method = "survey_index"\nbootstrap = 0')


@pytest.fixture(scope="module")
def survey(tmp_path_factory):
    """The project that the first commands of the manual make, after a revision of its data."""
    folder = tmp_path_factory.mktemp("survey")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        run_commands("commands")
    edit(folder / "fishhouse.toml", "factor = 1.25", "factor = 1.5")
    Project(folder).run(papers=False)
    return folder


def test_commands_and_scripts(survey, monkeypatch):
    monkeypatch.chdir(survey)
    monkeypatch.setattr("logging.basicConfig", lambda **_: None)
    run_commands("sql")
    for script in blocks("commands", "python") + blocks("sql", "python"):
        exec(script, names := {})
        assert len(names["index"]) >= 30


def test_ten_queries(survey):
    queries = blocks("sql", "sql")
    assert len(queries) == 10
    assert [query for query in queries if Project(survey).sql(query).empty] == []


def test_the_project_file(survey, tmp_path):
    (tmp_path / "sql").mkdir()
    (tmp_path / "sql/fall_tows.sql").write_text(*blocks("project", "sql"))
    (tmp_path / "fishhouse.toml").write_text(
        blocks("project", "toml")[0].replace("data/", f"{survey.as_posix()}/data/")
    )
    Project(tmp_path).run(papers=False)
    assert rows(Project(tmp_path), "SELECT count(*) FROM fall.annual") == [(30,)]


@pytest.mark.skipif(os.name == "nt", reason="cron")
def test_the_cron_line_is_silent_unless_the_run_fails(light, tmp_path):
    line = blocks("refresh", "cron")[0].split(maxsplit=5)[5].replace("/srv/assessment", str(tmp_path))
    line = line.replace("/opt/fishhouse/.venv/bin/fishhouse", f"{sys.executable} -m fishhouse")

    bare = {"PATH": os.defpath, "PYTHONPATH": os.environ.get("PYTHONPATH", "")}

    def mail():
        return subprocess.run(line, shell=True, capture_output=True, text=True, cwd="/", env=bare).stdout

    assert mail() == ""
    assert "Nothing to do" in (tmp_path / "refresh.log").read_text()
    (tmp_path / "tows.csv").unlink()
    assert "tows.csv" in mail()


def test_every_command_option_and_reserved_name_is_documented():
    for name, declared in get_command(cli.app).commands.items():
        options = [option for parameter in declared.params for option in parameter.opts if option.startswith("--")]
        assert [word for word in (f"fishhouse {name}", *options) if f"`{word}" not in page("commands")] == []
    assert [name for name in RESERVED_NAMES if f"`{name}`" not in page("project")] == []


def test_a_copy_named_after_a_schema_opens_as_the_manual_says(built, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(built / "warehouse.duckdb", "cod.duckdb")
    attach = "ATTACH 'scup.duckdb' AS w (READ_ONLY); USE w"
    assert f"`{attach}`" in page("sql")
    with duckdb.connect() as db:
        db.execute(attach.replace("scup", "cod"))
        assert db.execute("SELECT min(year) FROM cod.annual").fetchone() == (2020,)
