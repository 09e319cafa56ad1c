"""The meta schema: what the warehouse knows about itself. Its tables are declared in meta.toml."""

import tomllib
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection

from fishhouse.common.quoting import identifier, text
from fishhouse.etl.warehouse.catalog import comment

FORMAT_VERSION = 2


@cache
def tables() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


def create(db: DuckDBPyConnection) -> None:
    """Lay out a new, empty warehouse."""
    db.execute("BEGIN; " + ";".join(f"CREATE SCHEMA IF NOT EXISTS {name}" for name in ("raw", "staging", "meta")))
    add_what_is_missing(db)
    record(db, "format", [(FORMAT_VERSION,)])
    db.execute("COMMIT")


def add_what_is_missing(db: DuckDBPyConnection) -> None:
    """Create the tables and columns of meta.toml that the warehouse lacks. A new column is NULL in the old rows."""
    listed = "SELECT table_name, list(column_name) FROM duckdb_columns() WHERE schema_name = 'meta'"
    present = dict(db.execute(f"{listed} AND database_name = current_database() GROUP BY table_name").fetchall())
    for name, table in tables().items():
        relation, had = identifier("meta", name), present.get(name, ())
        new = [f"{identifier(column)} {type_}" for column, (type_, _) in table["columns"].items() if column not in had]
        added = [f"ALTER TABLE {relation} ADD COLUMN {column}" for column in new]
        for statement in added if had else [f"CREATE TABLE {relation} ({', '.join(new)})"]:
            db.execute(statement)
        comment(db, "meta", name, table["doc"], {column: doc for column, (_, doc) in table["columns"].items()})


def record(db: DuckDBPyConnection, table: str, rows: Iterable[Sequence[object]]) -> None:
    """Add a few rows to a meta table. Literals, because binding parameters makes DuckDB import pandas."""
    listed = ", ".join(f"({', '.join('NULL' if v is None else text(str(v)) for v in row)})" for row in rows)
    if listed:
        db.execute(f"INSERT INTO {identifier('meta', table)} VALUES {listed}")
