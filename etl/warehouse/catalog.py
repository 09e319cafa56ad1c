"""Tables, views and their comments: creating them, and asking what exists."""

from collections.abc import Mapping

from duckdb import DuckDBPyConnection

from fishhouse.common.quoting import identifier, text


def column_types(db: DuckDBPyConnection, query: str) -> dict[str, str]:
    """The columns of a SELECT with their types, found without running it."""
    return {name: type_ for name, type_, *_ in db.execute(f"DESCRIBE {query}").fetchall()}


def columns_in(db: DuckDBPyConnection, schema: str) -> dict[str, list[str]]:
    """The columns of each relation in a schema. Unlike DESCRIBE, this binds no view again."""
    found = db.execute(
        "SELECT table_name, list(column_name ORDER BY column_index) FROM duckdb_columns() "
        f"WHERE database_name = current_database() AND schema_name = {text(schema)} GROUP BY table_name"
    )
    return dict(found.fetchall())


def column_comments(db: DuckDBPyConnection, schema: str, name: str) -> dict[str, str]:
    """The comment of each column of a relation that has one."""
    found = db.execute(
        "SELECT column_name, comment FROM duckdb_columns() "
        f"WHERE lower(schema_name) = lower({text(schema)}) AND lower(table_name) = lower({text(name)}) "
        "AND comment IS NOT NULL"
    )
    return dict(found.fetchall())


def relations(db: DuckDBPyConnection) -> list[tuple[str, str]]:
    """The schema and name of every table and view."""
    return db.execute(
        "SELECT schema_name, table_name FROM duckdb_tables() WHERE database_name = current_database() UNION ALL "
        "SELECT schema_name, view_name FROM duckdb_views() WHERE database_name = current_database() AND NOT internal "
        "ORDER BY ALL"
    ).fetchall()


def comment(
    db: DuckDBPyConnection, schema: str, name: str, doc: str, columns: Mapping[str, str], *, view: bool = False
) -> None:
    """Say what a relation is and what each of the given columns means."""
    statements = [f"COMMENT ON {'VIEW' if view else 'TABLE'} {identifier(schema, name)} IS {text(doc)}"]
    statements += [f"COMMENT ON COLUMN {identifier(schema, name, key)} IS {text(columns[key])}" for key in columns]
    db.execute(";".join(statements))
