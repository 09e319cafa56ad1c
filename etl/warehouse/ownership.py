"""Parting what Fishhouse made in a warehouse from what the user made."""

from collections.abc import Iterable
from contextlib import suppress

import duckdb
from duckdb import DuckDBPyConnection

from fishhouse.common.quoting import Relation, identifier
from fishhouse.etl.warehouse import ledger, meta

_RELATIONS = """
SELECT table_schema, table_name, if(table_type = 'VIEW', 'VIEW', 'TABLE'),
    table_comment IS NOT NULL OR (table_schema, table_name) IN (SELECT (schema_name, table_name) FROM meta.steps)
FROM information_schema.tables WHERE table_catalog = current_database()
"""
_OTHER_OBJECTS = """
SELECT DISTINCT if(function_type = 'table_macro', 'MACRO TABLE', 'MACRO'), schema_name, function_name
FROM duckdb_functions() WHERE database_name = current_database() AND NOT internal
UNION ALL SELECT 'SEQUENCE', schema_name, sequence_name FROM duckdb_sequences() WHERE database_name = current_database()
UNION ALL SELECT 'TYPE', schema_name, type_name FROM duckdb_types()
WHERE database_name = current_database() AND NOT internal
"""


def drop_ours(db: DuckDBPyConnection) -> None:
    """Leave only what the user made."""
    ours, _ = _by_owner(db)
    _drop(db, ours)
    for schema in {schema for schema, _ in ours}:
        with suppress(duckdb.DependencyException):  # the user keeps something in it
            db.execute(f"DROP SCHEMA {identifier(schema)}")


def drop_users(db: DuckDBPyConnection) -> None:
    """Leave only what Fishhouse made. This is for a copy."""
    ours, users = _by_owner(db)
    _drop(db, users)
    for type_, *name in db.execute(_OTHER_OBJECTS).fetchall():
        db.execute(f"DROP {type_} IF EXISTS {identifier(*name)} CASCADE")
    found = db.execute("SELECT schema_name FROM duckdb_schemas() WHERE database_name = current_database()").fetchall()
    for schema in {name for (name,) in found} - {"main", "raw", "staging", *(schema for schema, _ in ours)}:
        db.execute(f"DROP SCHEMA {identifier(schema)} CASCADE")


def _by_owner(db: DuckDBPyConnection) -> tuple[dict[Relation, str], dict[Relation, str]]:
    """Our relations and the user's, each with its type. In an analysis's schema, ours have a comment or a record."""
    built, ours, users = ledger.built(db), dict[Relation, str](), dict[Relation, str]()
    for schema, name, type_, is_described in db.execute(_RELATIONS).fetchall():
        maker = ledger.maker_of(schema, name)
        is_made = maker in built and (is_described or maker.kind != "analysis")
        (ours if is_made or (schema == "meta" and name in meta.tables()) else users)[schema, name] = type_
    return ours, users


def _drop(db: DuckDBPyConnection, relations: dict[Relation, str]) -> None:
    """A table to which a foreign key points has to wait for the table with the key."""
    waiting: Iterable[Relation] = relations
    while waiting := list(waiting):
        refused = {}
        for relation in waiting:
            try:
                db.execute(f"DROP {relations[relation]} {identifier(*relation)}")
            except (duckdb.CatalogException, duckdb.DependencyException) as error:
                refused[relation] = error
        if len(refused) == len(waiting):
            raise refused[waiting[0]]
        waiting = refused
