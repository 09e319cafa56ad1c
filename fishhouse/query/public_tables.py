"""The tables that users may rely on, as against raw rows, the steps between, and the warehouse's own records."""

import json

from duckdb import DuckDBPyConnection

from fishhouse.analysis.engine.dictionary import dictionary
from fishhouse.common.quoting import Relation
from fishhouse.etl.warehouse.catalog import relations
from fishhouse.etl.warehouse.file import format_version


def methods_of(db: DuckDBPyConnection) -> dict[str, str]:
    """The method of each analysis in the warehouse."""
    if not format_version(db):
        return {}
    found = db.execute("SELECT name, settings FROM meta.settings WHERE kind = 'analysis' ORDER BY name").fetchall()
    return {name: json.loads(settings)["method"] for name, settings in found}


def public_tables(db: DuckDBPyConnection) -> list[Relation]:
    """Sources, the project's views, and each analysis's results with its exclusions and findings."""
    results = {name: [*dictionary(method).results, "exclusions", "warnings"] for name, method in methods_of(db).items()}
    return [
        (schema, name)
        for schema, name in relations(db)
        if schema in ("staging", "project") or name in results.get(schema, ())
    ]


def private_tables(db: DuckDBPyConnection) -> list[Relation]:
    ours, public = {"raw", "meta", *methods_of(db)}, set(public_tables(db))
    return [relation for relation in relations(db) if relation[0] in ours and relation not in public]
