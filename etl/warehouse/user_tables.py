"""The user's own tables, views and macros, as far as a refresh depends on them. They are only ever read."""

import re

import duckdb
from duckdb import DuckDBPyConnection

from fishhouse.common.quoting import identifier, text
from fishhouse.etl.warehouse.catalog import column_types


def view_query(db: DuckDBPyConnection, schema: str, name: str) -> str | None:
    """The SELECT behind a view; None for a table."""
    found = db.execute(
        "SELECT sql FROM duckdb_views() WHERE database_name = current_database() "
        f"AND lower(schema_name) = lower({text(schema)}) AND lower(view_name) = lower({text(name)})"
    ).fetchall()
    return re.sub(r'^(?:"[^"]*"|[^"])*? AS ', "", found[0][0], count=1) if found else None


def content_digest(db: DuckDBPyConnection, schema: str, name: str) -> str:
    """Text that changes when a relation's columns or rows do, whatever the order of the rows."""
    relation = identifier(schema, name)
    try:
        rows = db.execute(f"SELECT count(*), sum(md5_number_lower(CAST(row(*COLUMNS(*)) AS VARCHAR))) FROM {relation}")
        return str((rows.fetchall(), column_types(db, f"FROM {relation}")))
    except (duckdb.ProgrammingError, duckdb.DataError, duckdb.IOException):
        return "unreadable"  # the build that needs it says why


def macros(db: DuckDBPyConnection) -> dict[str, str]:
    """The definition of each macro, by its name in lower case."""
    found = db.execute(
        "SELECT lower(function_name), list_sort(list((parameters, macro_definition)::VARCHAR))::VARCHAR "
        "FROM duckdb_functions() WHERE database_name = current_database() AND NOT internal GROUP BY ALL"
    )
    return dict(found.fetchall())
