"""A refresh is all or nothing, and shares the warehouse with readers and writers."""

import errno
import os
import shutil
import signal
import sys
import threading
from pathlib import Path

import duckdb
import pytest

from fishhouse import BusyError, DataError, Project
from fishhouse.refresh import build
from tests.fishhouse.harbor import (
    PAPER,
    append,
    as_user,
    command,
    contents,
    edit,
    files_of,
    harbor,
    other_program,
    process,
    published,
    rows,
    stale,
)
from tests.fishhouse.refresh.kills import (
    fork_quietly,
    forks,
    holds,
    in_child,
    killed_at,
    states_left_by_kills,
)

pytestmark = fork_quietly


@forks
def test_a_kill_at_any_moment_leaves_all_whole_and_the_next_run_finishes(light, tmp_path, tmp_path_factory):
    append(tmp_path / "fishhouse.toml", PAPER.replace("papers.note", "papers.kept"))
    light.run()
    as_user(tmp_path, "CREATE TABLE mine AS SELECT 42")
    old, old_papers, old_results = published(tmp_path), files_of(tmp_path / "out"), contents(tmp_path)
    append(tmp_path / "tows.csv", "e,2022,1\n")
    edit(tmp_path / "fishhouse.toml", "papers.note", "papers.renamed")
    killed = shutil.copytree(tmp_path, tmp_path_factory.mktemp("killed"), dirs_exist_ok=True)
    states = states_left_by_kills(light.run, tmp_path, tmp_path_factory.mktemp("states"))
    new, new_papers = contents(tmp_path), files_of(tmp_path / "out")
    assert killed_at(len(states) // 3, Project(killed).run, killed) and published(killed) == old
    untouched = [state for state in states if published(state) == old]
    swapped = states[len(untouched) :]
    assert len(untouched) > 6 and len(swapped) > 6 and new != old_results
    for state in swapped:
        papers = files_of(state / "out")
        assert holds(state, new, like=tmp_path) and papers.items() <= {*old_papers.items(), *new_papers.items()}
        assert new_papers.items() <= papers.items() or stale(Project(state))
    for state in (killed, untouched[-1], *swapped):  # before the swap, every recovery is the same whole run
        assert state in swapped or stale(Project(state))
        Project(state).run()
        assert holds(state, new, like=tmp_path) and files_of(state / "out") == new_papers
        assert not (state / ".fishhouse/work").exists()
        assert (state / ".fishhouse/previous/warehouse.duckdb").read_bytes() == old["warehouse.duckdb"]


@forks
def test_a_kill_inside_duckdb_changes_nothing(full, tmp_path):
    append(tmp_path / "tows.csv", "e,2022,1\n")
    before, statuses = published(tmp_path), []
    for delay in (0.02, 0.06, 0.12, 0.2):
        timer = threading.Timer(delay, lambda: os.kill(os.getpid(), signal.SIGKILL))
        statuses.append(in_child(full.run, timer.start))
        assert published(tmp_path) == before or rows(full, "SELECT count(*) FROM cod.annual") == [(3,)]
    full.run()
    assert stale(full) == {} and -signal.SIGKILL in statuses


@forks
@pytest.mark.parametrize("room", [0, 0.5, 1.0])
def test_a_full_disk_changes_nothing(light, tmp_path, room):
    import resource

    append(tmp_path / "tows.csv", "".join(f"{os.urandom(40).hex()},2022,1\n" for _ in range(60_000)))
    before = published(tmp_path)
    limit = int(room * (tmp_path / "warehouse.duckdb").stat().st_size)
    assert in_child(light.run, lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))) == 1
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


@pytest.mark.skipif(sys.platform != "linux", reason="groups and modes")
def test_new_files_have_the_group_of_a_shared_folder(quick_papers, tmp_path, monkeypatch):
    group = 4242 if os.getuid() == 0 else os.getgroups()[-1]
    os.chown(tmp_path, -1, group)
    tmp_path.chmod(0o2775)
    project, modes, mask = harbor(tmp_path), [], os.umask(0o002)
    during_the_run(monkeypatch, lambda: modes.append((tmp_path / ".fishhouse/work").stat().st_mode & 0o7777))
    try:
        project.run()
        made = [tmp_path / "warehouse.duckdb", *tmp_path.glob(".fishhouse/*"), *tmp_path.glob("out/*")]
        assert {(path.stat().st_gid, path.stat().st_mode & 0o060) for path in made} == {(group, 0o060)}
        (tmp_path / "warehouse.duckdb").chmod(0o660)
        project.run("strata", force=True)
    finally:
        os.umask(mask)
    assert modes == [0o2775, 0o2770]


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
