"""A tiny project with one of everything, and ways to run it and to see all that it holds."""

import io
import logging
import subprocess
import sys
from contextlib import contextmanager
from functools import cache
from typing import NamedTuple

import duckdb
from typer.testing import CliRunner

from fishhouse import cli
from fishhouse.common.progress import log
from fishhouse.common.quoting import text as quoted
from tests.projects import sources, write_project

TOWS = "tow_id,year,stratum\na,2020,1\nb,2020,1\nc,2021,1\nd,2021,1\n"
CATCH = "tow_id,species,weight_kg\na,cod,2\nb,cod,4\nc,cod,10\n"
STRATA = "stratum,area_km2\n1,100\n"

SOURCES = sources(tows="tows", catch="tow_catch", strata="strata")
ANALYSIS = """
[analyses.cod]
method = "survey_index"
tows = "tows"
catch = "catch"
strata = "strata"
species = "cod"
bootstrap = 0
"""
QUICK_ANALYSIS = """
[analyses.cod]
method = "series"
title = "Cod"
unit = "kg per tow"
series.cod = '''
SELECT year, sum(coalesce(weight_kg, 0)) / count(DISTINCT tow_id) AS value
FROM tows JOIN strata USING (stratum) LEFT JOIN (FROM catch WHERE species = 'cod') USING (tow_id) GROUP BY year'''
"""
"""The same index without its variance, in a tenth of the time."""
PAPER = """
[papers.note]
title = "A note"
formats = ["html"]
tables.totals = { query = "SELECT year, tows FROM project.effort", caption = "Tows by year." }
"""
EFFORT = "-- One row per year: its tows.\nSELECT year, count(*) AS tows FROM tows GROUP BY year ORDER BY year\n"


def harbor(folder, toml=SOURCES + PAPER):
    """The cod index, if it is asked for, is 3 in 2020 and 5 in 2021."""
    project = write_project(folder, toml, tows=TOWS, catch=CATCH, strata=STRATA)
    (folder / "sql").mkdir(exist_ok=True)
    (folder / "sql/effort.sql").write_text(EFFORT)
    return project


def write_quick_paper(release, name, paper, folder, out):
    """Two files that show the title and the data, one of them in a folder. A real paper would take far longer."""
    paths = [out / f"{name}.html", out / f"{name}_figures/1.png"]
    paths[1].parent.mkdir()
    for path in paths:
        path.write_text(paper.title + str(release.db.execute(paper.queries()[0]).fetchall()), encoding="utf-8")
    return paths


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


def append(path, text):
    path.write_text(path.read_text(encoding="utf-8") + text, encoding="utf-8")


def rows(project, query):
    return [tuple(row) for row in project.sql(query).itertuples(index=False)]


def rebuilt(project):
    return [thing["name"] for thing in project.changes()["things"]]


def stale(project):
    return {thing["name"]: thing["reasons"] for thing in project.status()["things"] if thing["state"] != "current"}


@cache
def _plain_duckdb():
    return duckdb.connect()


@contextmanager
def _attached(folder, mode):
    """The warehouse in a DuckDB that knows nothing of Fishhouse. Starting one takes far longer than attaching."""
    with _plain_duckdb().cursor() as db:
        db.execute(f"ATTACH {quoted(str(folder / 'warehouse.duckdb'))} AS warehouse ({mode}); USE warehouse")
        try:
            yield db
        finally:
            db.execute("USE memory; DETACH warehouse")


def as_user(folder, sql):
    """Write to the warehouse as another program would."""
    with _attached(folder, "READ_WRITE") as db:
        return db.execute(sql).fetchall()


def files_of(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def published(folder):
    return {name: content for name, content in files_of(folder).items() if name.startswith(("out/", "warehouse"))}


def contents(folder):
    """Every table and view with its rows, apart from the history of refreshes."""
    with _attached(folder, "READ_ONLY") as db:
        names = db.execute("SELECT table_schema, table_name FROM information_schema.tables").fetchall()
        return {
            (schema, table): sorted(map(repr, db.execute(f'FROM "{schema}"."{table}"').fetchall()))
            for schema, table in names
            if not (schema == "meta" and table.endswith(("runs", "builds", "outputs", "recipes", "changes")))
        }


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


def command(folder, name, *arguments, stdin=None):
    """Run a command in this process. Any traceback fails the test."""
    project = ["--project", str(folder)] if folder else []
    with _messages() as messages:
        done = CliRunner().invoke(cli.app, [name, *project, *map(str, arguments)], input=stdin, catch_exceptions=False)
    return Outcome(done.exit_code, done.stdout, done.stderr + messages.getvalue())


@contextmanager
def _messages():
    handler, level = logging.StreamHandler(io.StringIO()), log.level
    log.addHandler(handler)
    log.setLevel(logging.INFO)
    try:
        yield handler.stream
    finally:
        log.removeHandler(handler)
        log.setLevel(level)


def process(folder, name, *arguments, **options):
    """Run a command as a process of its own."""
    call = [sys.executable, "-P", "-m", "fishhouse", name, "--project", str(folder), *arguments]
    done = subprocess.run(call, capture_output=True, text=True, encoding="utf-8", timeout=120, **options)
    return Outcome(done.returncode, done.stdout, done.stderr)


@contextmanager
def other_program(folder, sql, read_only=False):
    """Another process that runs some SQL on the warehouse and keeps it open until it is killed."""
    script = (
        "import duckdb, sys\n"
        f"db = duckdb.connect('warehouse.duckdb', read_only={read_only})\n"
        f"db.execute({sql!r}).fetchall()\n"
        "print('ready', flush=True)\nsys.stdin.read()"
    )
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([sys.executable, "-c", script], cwd=folder, text=True, **pipes) as other:
        other.connected = other.stdout.readline() == "ready\n"
        try:
            yield other
        finally:
            other.kill()
