"""Finding one's way about the warehouse: the data dictionary, and lineage."""

import sys

from duckdb import DuckDBPyConnection

from fishhouse.common.errors import ProjectError, suggest
from fishhouse.common.formats import WRITERS, headers_of, printable, table
from fishhouse.common.quoting import identifier, text
from fishhouse.config.folder import Folder
from fishhouse.etl.warehouse.catalog import column_types, relations
from fishhouse.query.reading import reading, suggest_relation

_TABLES = """
SELECT table_schema || '.' || table_name AS "table", if(table_type = 'VIEW', 'view', 'table') AS type,
    table_comment AS description
FROM information_schema.tables
WHERE table_catalog = current_database() AND {condition}
ORDER BY {order}
"""
_COLUMNS = """
SELECT table_schema || '.' || table_name AS "table", column_name AS "column", data_type AS type,
    column_comment AS description
FROM information_schema.columns
WHERE table_catalog = current_database() AND {condition}
ORDER BY {order}, ordinal_position
"""
_AS_DATA_FLOWS = (
    "CASE table_schema WHEN 'raw' THEN 1 WHEN 'staging' THEN 2 WHEN 'project' THEN 3 WHEN 'main' THEN 5 "
    "WHEN 'meta' THEN 6 ELSE 4 END, table_schema, table_name"
)


def print_dictionary(folder: Folder, name: str | None, format_: str, *, columns: bool = False) -> None:
    with reading(folder) as db:
        entries = _dictionary(db, name, columns)
        if format_ == "table":
            print(table(headers_of(entries), entries.fetchall()))
        else:
            WRITERS[format_](entries, sys.stdout)


def print_lineage(folder: Folder, name: str) -> None:
    with reading(folder) as db:
        print("\n".join(map(printable, _lineage(db, name))))


def _dictionary(db: DuckDBPyConnection, name: str | None, columns: bool) -> DuckDBPyConnection:
    """The tables of the warehouse or of one schema, or the columns of those or of one table."""
    condition = "true"
    if name and any(schema.lower() == name.lower() for schema, _ in relations(db)):
        condition = f"lower(table_schema) = lower({text(name)})"
    elif name:
        found = _find_relation(db, name)
        if found is None:
            raise ProjectError(f'There is no table or schema "{name}". {suggest_relation(db, name)}')
        condition, columns = f"table_schema = {text(found[0])} AND table_name = {text(found[1])}", True
    return db.execute((_COLUMNS if columns else _TABLES).format(condition=condition, order=_AS_DATA_FLOWS))


def _lineage(db: DuckDBPyConnection, name: str) -> list[str]:
    from fishhouse.etl.warehouse.lineage import Lineage, Node

    if found := _find_relation(db, name):
        return list(Lineage(db).lines(Node(*found)))
    for dot in reversed([index for index, letter in enumerate(name) if letter == "."]):
        if found := _find_relation(db, name[:dot]):
            return list(Lineage(db).lines(Node(*found, _find_column(db, found, name[dot + 1 :]))))
    wanted = name.rpartition(".")[0] if name.count(".") > 1 else name
    raise ProjectError(f'There is no table "{wanted}". {suggest_relation(db, wanted)}')


def _find_relation(db: DuckDBPyConnection, name: str) -> tuple[str, str] | None:
    """A name is taken as written, or with SQL's quotes. One without a schema is a source's, a view's or the user's."""
    known = {f"{schema}.{table}".lower(): (schema, table) for schema, table in relations(db)}
    spellings = (name.lower(), name.lower().replace('"', ""))
    options = (schema + spelling for spelling in spellings for schema in ("", "staging.", "project.", "main."))
    return next((known[option] for option in options if option in known), None)


def _find_column(db: DuckDBPyConnection, relation: tuple[str, str], name: str) -> str:
    columns = column_types(db, f"FROM {identifier(*relation)}")
    for column in columns:
        if column.lower() in (name.lower(), name.lower().strip('"')):
            return column
    raise ProjectError(f'{".".join(relation)} has no column "{name}". {suggest(name, columns)}')
