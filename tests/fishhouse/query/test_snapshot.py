"""A snapshot holds the sources and results as plain tables, and replaces nothing but an earlier one."""

import csv
import struct

import duckdb
import pytest

from fishhouse import Project, ProjectError
from tests.fishhouse.harbor import as_user, command, files_of

DESCRIBED = (
    "SELECT table_schema, table_name, table_comment, column_name, data_type, column_comment "
    "FROM information_schema.tables JOIN information_schema.columns USING (table_schema, table_name) ORDER BY ALL"
)


def test_a_database_in_the_storage_of_duckdb_1(built, real_storage, tmp_path):
    assert command(built, "snapshot", tmp_path / "copy.duckdb").status == 0
    assert struct.unpack("<4sQ", (tmp_path / "copy.duckdb").read_bytes()[8:20]) == (b"DUCK", 64)  # as 1.0 wrote it
    with (
        duckdb.connect(tmp_path / "copy.duckdb", read_only=True) as copy,
        duckdb.connect(built / "warehouse.duckdb", read_only=True) as db,
    ):
        assert copy.execute("FROM duckdb_views() WHERE NOT internal").fetchall() == []
        described = {row for row in copy.execute(DESCRIBED).fetchall() if row[0] != "meta"}
        assert described < set(db.execute(DESCRIBED).fetchall())
        tables = {f"{schema}.{name}" for schema, name, *_ in described}
        assert tables > {"staging.tows", "project.effort", "cod.annual", "cod.warnings", "cod.exclusions"}
        assert not tables & {"raw.tows", "cod.stratum_means"}
        for query in ("FROM staging.catch ORDER BY ALL", "FROM cod.annual ORDER BY ALL"):
            assert copy.execute(query).fetchall() == db.execute(query).fetchall()
    assert [path.name for path in tmp_path.iterdir()] == ["copy.duckdb"]


def test_parquet_files_with_a_dictionary_follow_the_project(full, tmp_path):
    folder = tmp_path / "it's here"
    assert command(tmp_path, "snapshot", folder, "--format", "parquet").status == 0
    annual = duckdb.read_parquet(str(folder / "cod.annual.parquet"))
    assert annual.select("year, value").fetchall() == [(2020, 3), (2021, 5)]
    with (folder / "dictionary.csv").open(encoding="utf-8") as stream:
        entries = [row for row in csv.DictReader(stream) if row["table"] == "cod.annual"]
    assert [row["column"] for row in entries if row["description"]] == annual.columns
    (folder / "mine.parquet").write_text("mine")
    as_user(tmp_path, "DROP VIEW project.effort")
    full.snapshot(folder, format="parquet")
    assert (folder / "mine.parquet").exists() and not (folder / "project.effort.parquet").exists()


def test_an_earlier_snapshot_is_replaced_unless_somebody_added_to_it(light, tmp_path):
    for _ in range(2):
        light.snapshot(tmp_path / "copy.duckdb")
    with duckdb.connect(tmp_path / "copy.duckdb") as copy:
        copy.execute("CREATE TABLE mine AS SELECT 1")
    with pytest.raises(ProjectError, match="more than a snapshot"):
        light.snapshot(tmp_path / "copy.duckdb")


@pytest.mark.parametrize(
    ("name", "format_", "says"),
    [
        ("warehouse.duckdb", "duckdb", "cannot be written"),
        ("out/copy.duckdb", "duckdb", "never goes in"),
        ("out", "parquet", "never goes in"),
        ("tows.csv", "duckdb", "End the name"),
        ("tows.csv", "parquet", "is a file"),
        ("Cod.duckdb", "duckdb", "schema of that name"),
        ("copy", "csv", "no snapshot format"),
    ],
)
def test_where_it_may_not_go(built, name, format_, says):
    before = files_of(built)
    with pytest.raises(ProjectError, match=says):
        Project(built).snapshot(built / name, format=format_)
    assert files_of(built) == before
