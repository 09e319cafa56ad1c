"""An analysis's headline estimates in long form, so that those of two refreshes can be compared."""

import json
from collections.abc import Sequence

from duckdb import DuckDBPyConnection

from fishhouse.common.quoting import identifier, text
from fishhouse.etl.warehouse.catalog import column_types, relations

# What names a row of estimates beside its year: its text, these columns, and the columns that these settings list.
CLASSES = ("age", "length_mm")
GROUPING_SETTINGS = ("by", "cells", "key_by")

_NONE = (
    "SELECT NULL::VARCHAR AS table_name, NULL::VARCHAR AS label, NULL::INTEGER AS year, "
    "NULL::VARCHAR AS quantity, NULL::DOUBLE AS value WHERE false"
)


def estimates_query(db: DuckDBPyConnection, analysis: str, tables: Sequence[str]) -> str:
    """A query for table_name, label, year, quantity and value, over some of the analysis's tables."""
    [(settings,)] = db.execute(
        f"SELECT settings FROM meta.settings WHERE kind = 'analysis' AND name = {text(analysis)}"
    ).fetchall()
    chosen = json.loads(settings)
    by = [column for setting in GROUPING_SETTINGS for column in chosen.get(setting) or []]
    present = {name for schema, name in relations(db) if schema == analysis}
    queries = [_long_form(db, analysis, table, by) for table in tables if table in present]
    return " UNION ALL ".join([_NONE, *filter(None, queries)])


def _long_form(db: DuckDBPyConnection, analysis: str, table: str, by: list[str]) -> str | None:
    relation = identifier(analysis, table)
    types = column_types(db, f"FROM {relation}")
    classes = [name for name in types if name in CLASSES or types[name] == "VARCHAR"] if table != "annual" else []
    keys = [name for name in types if name != "year" and (name in classes or name.lower() in map(str.lower, by))]
    quantities = [name for name in types if name not in ("year", *keys) and _is_number(types[name])]
    if not quantities:
        return None
    label = " || ', ' || ".join(f"{text(key + ' = ')} || coalesce({identifier(key)}::VARCHAR, 'NULL')" for key in keys)
    return (
        f"SELECT {text(table)}, {label or text('')}, {'year::INTEGER' if 'year' in types else 'NULL'}, "
        f"unnest([{', '.join(map(text, quantities))}]), "
        f"unnest([{', '.join(f'{identifier(name)}::DOUBLE' for name in quantities)}]) FROM {relation}"
    )


def _is_number(type_: str) -> bool:
    return type_.endswith(("INT", "INTEGER")) or type_ in ("DOUBLE", "FLOAT") or type_.startswith("DECIMAL")
