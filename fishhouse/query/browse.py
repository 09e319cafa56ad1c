"""Finding one's way about the warehouse: the data dictionary."""

import sys

from duckdb import DuckDBPyConnection

from fishhouse.common.errors import ProjectError
from fishhouse.common.formats import WRITERS, headers_of, table
from fishhouse.common.phrases import counted
from fishhouse.common.progress import log
from fishhouse.common.quoting import text
from fishhouse.config.folder import Folder
from fishhouse.etl.warehouse.catalog import relations
from fishhouse.query.public_tables import private_tables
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


def print_dictionary(
    folder: Folder, name: str | None, format_: str, *, columns: bool = False, private: bool = False
) -> None:
    """The tables of the warehouse or of one schema, or the columns of those or of one table."""
    with reading(folder) as db:
        wanted = [relation for relation in relations(db) if not name or relation[0].lower() == name.lower()]
        hidden = set() if private or (name or "").lower() in ("raw", "meta") else set(private_tables(db))
        if name and not wanted:
            if (found := find_relation(db, name)) is None:
                raise ProjectError(f'There is no table or schema "{name}". {suggest_relation(db, name)}')
            wanted, hidden, columns = [found], set(), True
        shown = [f"({text(schema)}, {text(named)})" for schema, named in wanted if (schema, named) not in hidden]
        condition = f"(table_schema, table_name) IN ({', '.join(shown)})" if shown else "false"
        entries = db.execute((_COLUMNS if columns else _TABLES).format(condition=condition, order=_AS_DATA_FLOWS))
        if format_ != "table":
            WRITERS[format_](entries, sys.stdout)
            return
        print(table(headers_of(entries), entries.fetchall()), flush=True)
        if more := len(wanted) - len(shown):
            log.info(f"Not shown: {counted(more, 'table')} of raw rows, steps and records. --all lists them too.")


def find_relation(db: DuckDBPyConnection, name: str) -> tuple[str, str] | None:
    """A name is taken as written, or with SQL's quotes. One without a schema is a source's, a view's or the user's."""
    known = {f"{schema}.{table}".lower(): (schema, table) for schema, table in relations(db)}
    spellings = (name.lower(), name.lower().replace('"', ""))
    options = (schema + spelling for spelling in spellings for schema in ("", "staging.", "project.", "main."))
    return next((known[option] for option in options if option in known), None)
