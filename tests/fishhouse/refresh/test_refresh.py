"""A refresh is all or nothing, and shares the warehouse with readers and writers."""

import errno
import itertools
import logging
import os
import shutil
import signal
import sys
import threading
from pathlib import Path

import duckdb
import pytest

from fishhouse import BusyError, DataError, FishhouseError, Project
from fishhouse.common.progress import log
from fishhouse.refresh import build
from tests.fishhouse.harbor import (
    PAPER,
    append,
    as_user,
    command,
    contents,
    edit,
    files_of,
    other_program,
    process,
    published,
    rows,
    stale,
)

forks = pytest.mark.skipif(sys.platform != "linux", reason="forks the test process")
pytestmark = pytest.mark.filterwarnings("ignore:.*multi-threaded.*fork:DeprecationWarning")


def run_in_child(project, prepare):
    """The exit status of a refresh in a forked process: -9 if it was killed, and 99 for a traceback."""
    if (child := os.fork()) == 0:
        status = 99
        try:
            prepare()
            project.run()
            status = 0
        except FishhouseError as error:
            status = error.exit_status if "disk is full" in str(error) else print(error) or 98
        finally:
            os._exit(status)
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])


def die_at(moment, folder):
    """Count each message and each change to the project's files, and be killed just before one of them."""
    moments = itertools.count()

    def tick(*_):
        if next(moments) == moment:
            os.kill(os.getpid(), signal.SIGKILL)

    def audit(event, arguments):
        changes = event in ("os.rename", "os.remove", "os.rmdir", "shutil.rmtree")
        if (changes or (event == "open" and "w" in str(arguments[1]))) and str(folder) in str(arguments[0]):
            tick()

    log.setLevel(logging.INFO)
    log.addFilter(tick)
    sys.addaudithook(audit)


def write_quick_paper(release, name, paper, folder, out):
    """Two files that show the data, one of them in a folder. A real paper would take most of the test's time."""
    paths = [out / f"{name}.html", out / f"{name}_figures/1.png"]
    paths[1].parent.mkdir()
    for path in paths:
        path.write_text(str(release.db.execute(paper.queries()[0]).fetchall()))
    return paths


@forks
def test_a_kill_at_any_moment_leaves_all_whole_and_the_next_run_finishes(
    light, tmp_path, tmp_path_factory, monkeypatch
):
    monkeypatch.setattr("fishhouse.reports.render.publish.write_paper", write_quick_paper)
    append(tmp_path / "fishhouse.toml", PAPER.replace("papers.note", "papers.kept"))
    light.run()
    as_user(tmp_path, "CREATE TABLE mine AS SELECT 42")
    old, old_papers = contents(tmp_path), files_of(tmp_path / "out")
    append(tmp_path / "tows.csv", "e,2022,1\n")
    edit(tmp_path / "fishhouse.toml", "papers.note", "papers.renamed")
    start = shutil.copytree(tmp_path, tmp_path_factory.mktemp("start"), dirs_exist_ok=True)
    light.run()
    new, new_papers, sides = contents(tmp_path), files_of(tmp_path / "out"), set()
    for moment in itertools.count():
        shutil.rmtree(tmp_path)
        shutil.copytree(start, tmp_path)
        if (status := run_in_child(light, lambda: die_at(moment, tmp_path))) == 0:  # noqa: B023
            break
        assert status == -signal.SIGKILL
        found, papers = contents(tmp_path), files_of(tmp_path / "out")
        sides.add(found == new)
        assert (found, papers) == (old, old_papers) or (
            found == new and papers.items() <= {*old_papers.items(), *new_papers.items()}
        )
        assert stale(light) or new_papers.items() <= papers.items()
        if found == new or moment % 4 == 0:  # before the swap, every recovery is the same whole run
            light.run()
            assert (contents(tmp_path), files_of(tmp_path / "out")) == (new, new_papers)
            assert not (tmp_path / ".fishhouse/work").exists()
    assert sides == {False, True} and moment > 12


@forks
def test_a_kill_inside_duckdb_changes_nothing(full, tmp_path):
    append(tmp_path / "tows.csv", "e,2022,1\n")
    before = published(tmp_path)
    for delay in (0.02, 0.06, 0.12, 0.2):
        timer = threading.Timer(delay, lambda: os.kill(os.getpid(), signal.SIGKILL))
        run_in_child(full, timer.start)
        assert published(tmp_path) == before or rows(full, "SELECT count(*) FROM cod.annual") == [(3,)]
    full.run()
    assert stale(full) == {}


@forks
@pytest.mark.parametrize("room", [0, 0.5, 1.0])
def test_a_full_disk_changes_nothing(light, tmp_path, room):
    import resource

    append(tmp_path / "tows.csv", "".join(f"{os.urandom(40).hex()},2022,1\n" for _ in range(60_000)))
    before = published(tmp_path)
    limit = int(room * (tmp_path / "warehouse.duckdb").stat().st_size)
    assert run_in_child(light, lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))) == 1
    assert published(tmp_path) == before
    assert not (tmp_path / ".fishhouse/work").exists()


def test_every_bad_extract_is_reported_and_nothing_changes(light, tmp_path):
    before = published(tmp_path)
    edit(tmp_path / "catch.csv", "a,cod,2", "a,cod,2o")
    edit(tmp_path / "tows.csv", "2021", "2o21")
    (tmp_path / "strata.csv").unlink()
    done = command(tmp_path, "run")
    assert done.status == 1
    assert all(words in done.err for words in ('"2o"', '"2o21"', "strata.csv"))
    assert done.err.endswith("The warehouse was not changed.\n")
    assert published(tmp_path) == before


def during_the_run(monkeypatch, action):
    """Do something when a refresh has built everything in its copy."""
    original = build.Builder.build
    monkeypatch.setattr(build.Builder, "build", lambda self: (original(self), action())[0])


@pytest.mark.parametrize(
    ("failure", "status", "says"),
    [
        (KeyboardInterrupt(), 130, "Interrupted."),
        (RuntimeError("Query interrupted"), 130, "Interrupted."),
        (PermissionError(errno.EACCES, "Permission denied", "out"), 1, "out: Permission denied. Check its owner"),
        (MemoryError(), 1, "not enough memory"),
    ],
)
def test_interruptions_and_failures_of_the_machine_are_plain(light, tmp_path, monkeypatch, failure, status, says):
    def fail():
        raise failure

    before = published(tmp_path)
    during_the_run(monkeypatch, fail)
    done = command(tmp_path, "run", "tows", "--force")
    assert (done.status, published(tmp_path)) == (status, before)
    assert says in done.err and "The warehouse was not changed." in done.err


def test_a_paper_that_cannot_be_put_in_place_stops_the_whole_run(light, tmp_path):
    shutil.rmtree(tmp_path / "out")
    (tmp_path / "out").write_text("in the way")
    before = published(tmp_path)
    with pytest.raises(DataError, match="cannot be written"):
        light.run()
    assert published(tmp_path) == before


def test_an_extract_that_is_written_while_it_is_read_is_refused(light, tmp_path, monkeypatch):
    monkeypatch.setattr(
        build.Builder,
        "_load_sources",
        lambda self, load=build.Builder._load_sources: (os.utime(tmp_path / "tows.csv", (1, 1)), load(self)),
    )
    with pytest.raises(DataError, match=r"tows\.csv was being written"):
        light.run(force=True)


def test_during_a_run_readers_get_the_old_results_and_writers_and_runs_are_refused(light, tmp_path, monkeypatch):
    def meddle():
        assert rows(light, "SELECT count(*) FROM staging.tows") == [(4,)]
        assert process(tmp_path, "sql", "SELECT count(*) AS n FROM staging.tows", "--format", "csv").out == "n\n4\n"
        second = process(tmp_path, "run")
        assert second.status == 75 and f"process {os.getpid()}" in second.err
        with pytest.raises(BusyError):
            Project(tmp_path).run()
        if sys.platform == "linux":  # elsewhere the query above frees the lock, and the next test applies
            with other_program(tmp_path, "CREATE TABLE lost AS SELECT 1") as writer:
                assert not writer.connected

    append(tmp_path / "tows.csv", "e,2022,1\n")
    during_the_run(monkeypatch, meddle)
    light.run()
    assert rows(light, "SELECT count(*) FROM staging.tows") == [(5,)]


def test_a_warehouse_that_appears_during_the_first_run_is_not_replaced(light, tmp_path, monkeypatch):
    (tmp_path / "warehouse.duckdb").unlink()
    during_the_run(monkeypatch, lambda: as_user(tmp_path, "CREATE TABLE mine AS SELECT 42"))
    with pytest.raises(BusyError, match="Another program wrote"):
        light.run()
    assert as_user(tmp_path, "FROM mine") == [(42,)]


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot replace a file that is open")
def test_open_readers_hold_up_nothing(light, tmp_path):
    append(tmp_path / "tows.csv", "e,2022,1\n")
    with (
        other_program(tmp_path, "SELECT 1", read_only=True),
        duckdb.connect(tmp_path / "warehouse.duckdb", read_only=True) as notebook,
    ):
        light.run()
        assert notebook.execute("SELECT count(*) FROM staging.tows").fetchall() == [(4,)]
        assert rows(light, "SELECT count(*) FROM staging.tows") == [(5,)]


def test_a_writer_holds_the_project_and_loses_nothing_even_if_killed(light, tmp_path):
    append(tmp_path / "tows.csv", "e,2022,1\n")
    with other_program(tmp_path, "CREATE TABLE mine AS SELECT 42") as writer:
        done = command(tmp_path, "run")
        assert done.status == 75 and f"PID {writer.pid}" in done.err
    assert (tmp_path / "warehouse.duckdb.wal").exists()
    light.run()
    assert rows(light, "SELECT *, (SELECT count(*) FROM staging.tows) FROM mine") == [(42, 5)]
    assert not (tmp_path / "warehouse.duckdb.wal").exists()


def test_a_writer_in_this_process_holds_the_project_too(light, tmp_path):
    with duckdb.connect(tmp_path / "warehouse.duckdb"), pytest.raises(BusyError, match="open for writing"):
        light.run(force=True)


def test_the_log_of_a_deleted_warehouse_is_not_replayed(light, tmp_path):
    with other_program(tmp_path, "DROP VIEW staging.tows"):
        pass
    (tmp_path / "warehouse.duckdb").unlink()
    light.run()
    assert rows(light, "SELECT count(*) FROM staging.tows") == [(4,)]


def test_the_users_objects_survive(light, tmp_path):
    as_user(
        tmp_path,
        "CREATE SEQUENCE ids; CREATE TYPE mood AS ENUM ('calm'); CREATE MACRO twice(x) AS 2 * x;"
        "CREATE TABLE notes (id INTEGER PRIMARY KEY DEFAULT nextval('ids'), mood mood);"
        "INSERT INTO notes (mood) VALUES ('calm'); CREATE VIEW mine AS SELECT twice(count(*)) FROM staging.tows;"
        "CREATE SCHEMA scratch; CREATE TABLE scratch.t AS SELECT 7",
    )
    light.run(force=True)
    assert as_user(tmp_path, "INSERT INTO notes (mood) VALUES ('calm'); SELECT max(id) FROM notes") == [(2,)]
    assert rows(light, "FROM mine, scratch.t") == [(8, 7)]


@pytest.mark.skipif(os.name == "nt", reason="links and modes")
def test_a_linked_warehouse_on_another_disk_keeps_its_link_and_its_mode(light, tmp_path, monkeypatch):
    def replace(self, target, original=Path.replace):
        if ".fishhouse" in self.parts:
            raise OSError(errno.EXDEV, "Invalid cross-device link")
        return original(self, target)

    real = (tmp_path / "warehouse.duckdb").rename(tmp_path / "elsewhere.db")
    real.chmod(0o640)
    (tmp_path / "warehouse.duckdb").symlink_to(real)
    append(tmp_path / "tows.csv", "e,2022,1\n")
    monkeypatch.setattr(Path, "replace", replace)
    light.run()
    assert (tmp_path / "warehouse.duckdb").is_symlink() and real.stat().st_mode & 0o777 == 0o640
    assert stale(light) == {}
