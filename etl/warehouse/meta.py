"""The meta schema: what the warehouse knows about itself. Its tables are declared in meta.toml."""

import tomllib
from collections.abc import Iterable, Sequence
from pathlib import Path

from duckdb import DuckDBPyConnection

from fishhouse.common.quoting import identifier, text
from fishhouse.etl.warehouse.catalog import comment

FORMAT_VERSION = 1


def create(db: DuckDBPyConnection) -> None:
    """Lay out a new, empty warehouse."""
    db.execute("BEGIN; CREATE SCHEMA raw; CREATE SCHEMA staging; CREATE SCHEMA meta")
    for name, table in tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8")).items():
        columns = ", ".join(f"{identifier(column)} {type_}" for column, (type_, _) in table["columns"].items())
        db.execute(f"CREATE TABLE {identifier('meta', name)} ({columns})")
        comment(db, "meta", name, table["doc"], {column: doc for column, (_, doc) in table["columns"].items()})
    record(db, "format", [(FORMAT_VERSION,)])
    db.execute("COMMIT")


def record(db: DuckDBPyConnection, table: str, rows: Iterable[Sequence[object]]) -> None:
    """Add a few rows to a meta table. Literals, because binding parameters makes DuckDB import pandas."""
    listed = ", ".join(f"({', '.join('NULL' if v is None else text(str(v)) for v in row)})" for row in rows)
    if listed:
        db.execute(f"INSERT INTO {identifier('meta', table)} VALUES {listed}")
