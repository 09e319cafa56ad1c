"""The warehouse's format: ours, an earlier one, a newer one, and somebody else's file."""

from contextlib import closing
from pathlib import Path

import pytest

from fishhouse import ProjectError
from fishhouse.etl.warehouse import meta, migrations
from fishhouse.etl.warehouse.file import bring_up_to_date, connect
from tests.fishhouse.harbor import as_user, contents, published, rows, stale
from tests.projects import sources, write_project

FORMAT_1 = Path(__file__).with_name("format_1.sql").read_text()
LAYOUT = "SELECT name, column_names, column_types FROM (SHOW ALL TABLES) WHERE schema = 'meta' ORDER BY name"


@pytest.fixture
def project(tmp_path):
    return write_project(tmp_path, sources(strata="strata"), strata="stratum,area_km2\n1,100\n")


def test_format_1_migrates_to_exactly_the_current_layout():
    """If this fails, meta.toml has changed. Leave format_1.sql alone, and add a step to etl/warehouse/migrations.py."""
    with closing(connect()) as old, closing(connect()) as new:
        old.execute(FORMAT_1)
        bring_up_to_date(old)
        bring_up_to_date(new)
        assert old.execute(LAYOUT).fetchall() == new.execute(LAYOUT).fetchall()


def test_a_warehouse_of_format_1_is_read_and_refreshed(project, tmp_path):
    as_user(tmp_path, FORMAT_1)
    assert rows(project, "FROM staging.strata") == [("1", 50)]
    project.run()
    assert rows(project, "SELECT area_km2, note FROM staging.strata, main.notes") == [(100, "mine")]
    assert [row["revised"] for row in project.changes()["rows"]] == [1]


def test_a_warehouse_of_format_1_is_reviewed_copied_and_restored(project, tmp_path):
    as_user(tmp_path, FORMAT_1)
    before = contents(tmp_path)
    assert "strata" in project.review().read_text(encoding="utf-8")
    project.snapshot(tmp_path / "tables", format="parquet")
    assert (tmp_path / "tables/staging.strata.parquet").exists()
    project.run()
    project.restore()
    assert contents(tmp_path) == before


def test_migrations_run_in_order_and_a_failed_one_changes_nothing(project, tmp_path, monkeypatch):
    project.run()
    before, now = published(tmp_path), meta.FORMAT_VERSION
    monkeypatch.setattr(meta, "FORMAT_VERSION", now + 2)
    monkeypatch.setitem(migrations.STEPS, now, lambda db: db.execute("CREATE TABLE meta.later AS SELECT 1 AS n"))
    monkeypatch.setitem(migrations.STEPS, now + 1, lambda db: db.execute("FROM nowhere"))
    assert stale(project)
    with pytest.raises(Exception, match="was not changed"):
        project.run()
    assert published(tmp_path) == before
    monkeypatch.setitem(migrations.STEPS, now + 1, lambda db: db.execute("UPDATE meta.later SET n = n + 1"))
    project.run()
    assert rows(project, "FROM meta.format, meta.later") == [(now + 2, 2)]


@pytest.mark.parametrize(
    ("content", "says"),
    [
        (FORMAT_1 + "UPDATE meta.format SET version = 999", "newer Fishhouse"),
        ("CREATE TABLE theirs AS SELECT 1", "not a Fishhouse warehouse"),
        ("CREATE SCHEMA meta; CREATE TABLE meta.format AS SELECT 'x' AS version", "not a Fishhouse warehouse"),
        (b"year,value\n", "cannot be read as a warehouse"),
        (b"SQLite format 3\0" + bytes(5000), "cannot be read as a warehouse"),
        (b"", "cannot be read as a warehouse"),
    ],
    ids=["newer", "foreign", "look-alike", "text", "sqlite", "empty"],
)
def test_what_is_not_ours_is_refused_untouched(project, tmp_path, content, says):
    (tmp_path / "warehouse.duckdb").write_bytes(content) if isinstance(content, bytes) else as_user(tmp_path, content)
    before = published(tmp_path)
    for action in (project.run, project.status, lambda: project.sql("SELECT 1")):
        with pytest.raises(ProjectError, match=says):
            action()
    assert published(tmp_path) == before


def test_a_database_with_nothing_in_it_is_used(project, tmp_path):
    """Opening the warehouse from R before the first run leaves one."""
    as_user(tmp_path, "SELECT 1")
    project.run()
    assert stale(project) == {}
