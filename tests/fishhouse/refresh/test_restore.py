"""A restore undoes the last refresh, all or nothing, and leaves the user's own objects as they are."""

import os
import shutil
from contextlib import suppress
from pathlib import Path

import pytest

from fishhouse import Project, ProjectError
from tests.fishhouse.harbor import (
    PAPER,
    append,
    as_user,
    command,
    contents,
    edit,
    files_of,
    other_program,
    published,
    rows,
    stale,
)
from tests.fishhouse.refresh.kills import fork_quietly, forks, holds, killed_at, states_left_by_kills

pytestmark = fork_quietly

COMMENTS = "SELECT table_schema, table_name, table_type, table_comment, column_name, data_type, column_comment FROM "
COMMENTS += "information_schema.tables JOIN information_schema.columns USING (table_schema, table_name) ORDER BY ALL"


def test_results_and_papers_come_back_once(full, tmp_path):
    before = contents(tmp_path), files_of(tmp_path / "out"), as_user(tmp_path, COMMENTS)
    append(tmp_path / "tows.csv", "e,2021,1\n")
    edit(tmp_path / "fishhouse.toml", "analyses.cod", "analyses.renamed")
    edit(tmp_path / "fishhouse.toml", "papers.note", "papers.renamed")
    full.run()
    full.run()  # one with nothing to do is no refresh
    (tmp_path / "fishhouse.toml").write_text("broken")
    done = command(tmp_path, "restore")
    assert done.status == 0 and "Refresh 1" in done.err
    assert (contents(tmp_path), files_of(tmp_path / "out"), as_user(tmp_path, COMMENTS)) == before
    assert as_user(tmp_path, "FROM duckdb_schemas() WHERE schema_name = 'renamed'") == []
    with pytest.raises(ProjectError, match="nothing to restore"):
        full.restore()


def test_the_users_objects_stay_as_they_are_now(light, tmp_path, monkeypatch):
    as_user(
        tmp_path,
        "CREATE SEQUENCE ids; CREATE TYPE mood AS ENUM ('calm'); CREATE MACRO twice(x) AS 2 * x;"
        "CREATE TABLE notes (id INTEGER PRIMARY KEY DEFAULT nextval('ids'), mood mood);"
        "CREATE TABLE replies (id INTEGER REFERENCES notes (id)); CREATE TABLE dropped AS SELECT 1 AS n;"
        "CREATE MACRO few() AS TABLE SELECT 1; CREATE SCHEMA scratch; CREATE TABLE staging.mine AS SELECT 7",
    )
    append(tmp_path / "tows.csv", "e,2022,1\n")
    monkeypatch.setattr(Path, "hardlink_to", lambda *_: os.stat("no links on this disk"))  # noqa: PTH116
    light.run()
    as_user(
        tmp_path,
        "INSERT INTO notes (mood) VALUES ('calm'); DROP TABLE dropped; DROP SCHEMA scratch;"
        'CREATE VIEW later AS SELECT twice(count(*)) FROM staging.tows; UPDATE staging.mine SET "7" = 9',
    )
    (tmp_path / "out/note.html").write_text("my edits")
    light.restore()
    assert as_user(tmp_path, "INSERT INTO notes (mood) VALUES ('calm'); SELECT max(id) FROM notes") == [(2,)]
    assert rows(light, "FROM later, staging.mine") == [(8, 9)]
    assert ("main", "dropped") not in contents(tmp_path)
    assert [path.read_text() for path in (tmp_path / "out").glob("note.edited-*.html")] == ["my edits"]
    assert stale(light).keys() == {"tows", "effort", "note"}


def test_a_first_refresh_has_nothing_before_it_and_a_writer_holds_up_a_restore(light, tmp_path):
    before = published(tmp_path)
    assert (command(tmp_path, "restore").status, published(tmp_path)) == (2, before)
    light.run("strata", force=True)
    with other_program(tmp_path, "SELECT 1"):
        assert command(tmp_path, "restore").status == 75


@forks
def test_a_kill_at_any_moment_leaves_all_whole_and_the_next_restore_finishes(light, tmp_path, tmp_path_factory):
    append(tmp_path / "fishhouse.toml", PAPER.replace("papers.note", "papers.kept"))
    light.run()
    mine = {("main", "mine"): ["(42,)"]}
    old, old_papers = contents(tmp_path) | mine, files_of(tmp_path / "out")
    append(tmp_path / "tows.csv", "e,2022,1\n")
    edit(tmp_path / "fishhouse.toml", "papers.note", "papers.renamed")
    light.run()
    as_user(tmp_path, "CREATE TABLE mine AS SELECT 42")
    new, new_papers = published(tmp_path), files_of(tmp_path / "out")
    killed = shutil.copytree(tmp_path, tmp_path_factory.mktemp("killed"), dirs_exist_ok=True)
    states = states_left_by_kills(light.restore, tmp_path, tmp_path_factory.mktemp("states"))
    assert killed_at(len(states) // 2, Project(killed).restore, killed)
    untouched = [state for state in states if published(state) == new]
    assert 2 < len(untouched) < len(states) - 4
    assert contents(tmp_path) == old
    for state in (killed, untouched[-1], *states[len(untouched) :]):
        assert published(state) == new or holds(state, old, like=tmp_path)
        assert files_of(state / "out").items() <= {*old_papers.items(), *new_papers.items()}
        with suppress(ProjectError):  # there is nothing to restore if it had all but finished
            Project(state).restore()
        assert holds(state, old, like=tmp_path) and files_of(state / "out") == old_papers
        assert not (state / ".fishhouse/work").exists()
