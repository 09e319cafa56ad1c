"""What the manual says of the commands and the warehouse is so."""

import os
import shutil
import subprocess
import sys

import duckdb
import pytest
from typer.main import get_command

from fishhouse import cli
from fishhouse.etl.warehouse.file import RESERVED_NAMES
from tests.manual import blocks, page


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
