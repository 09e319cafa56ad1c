"""An analysis's headline estimates in long form, so that those of two refreshes can be compared."""

import json
from collections.abc import Sequence
from importlib import resources

from duckdb import DuckDBPyConnection

from fishhouse.common.quoting import identifier, text
from fishhouse.etl.warehouse.catalog import column_types, relations

# What names a row of estimates beside its year: its text, these columns, and the columns that these settings list.
CLASSES = ("age", "length_mm")
GROUPING_SETTINGS = ("by", "cells", "key_by")

# A table's main columns are its `value` or, without one, its first column of fractions and any of these.
ALSO_MAIN = ("weighted", "biomass_mt")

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


def main_estimates(db: DuckDBPyConnection, analysis: str, tables: Sequence[str], run: int) -> str:
    """A query for the estimates that matter most, before and after a refresh: sql/changes/main_estimates.sql."""
    of_analysis = f"WHERE analysis = {text(analysis)}"
    found = f"SELECT table_name FROM meta.estimates {of_analysis} UNION "
    found += f"SELECT table_name FROM meta.estimate_changes {of_analysis} AND run = {run}"
    filled = {name for (name,) in db.execute(found).fetchall()}.intersection(tables)
    chosen = ["annual"] if "annual" in filled else sorted(filled)
    main = [f"({text(table)}, {text(name)})" for table in chosen for name in _main_columns(db, analysis, table)]
    return (
        f"WITH latest AS (FROM meta.estimates {of_analysis}), "
        f"moves AS (FROM meta.estimate_changes {of_analysis} AND run = {run}), "
        f"main_columns (table_name, quantity) AS (VALUES {', '.join(main) or '(NULL, NULL)'}) "
        f"FROM ({changes_query('main_estimates')})"
    )


def revisions(db: DuckDBPyConnection, analysis: str, tables: Sequence[str], run: int) -> str:
    """A query for how far a refresh moved each of those: sql/changes/revisions.sql."""
    return f"WITH estimates AS ({main_estimates(db, analysis, tables, run)}) FROM ({changes_query('revisions')})"


def changes_query(name: str) -> str:
    return resources.files("fishhouse.sql").joinpath("changes", f"{name}.sql").read_text(encoding="utf-8")


def _main_columns(db: DuckDBPyConnection, analysis: str, table: str) -> list[str]:
    if (analysis, table) not in relations(db):
        return []
    types = column_types(db, f"FROM {identifier(analysis, table)}")
    fractions = [name for name, type_ in types.items() if type_ == "DOUBLE" and name not in CLASSES]
    return ["value"] if "value" in types else [name for name in fractions if name in (fractions[0], *ALSO_MAIN)]


def _long_form(db: DuckDBPyConnection, analysis: str, table: str, by: list[str]) -> str | None:
    relation = identifier(analysis, table)
    types = column_types(db, f"FROM {relation}")
    classes = [name for name in types if name in CLASSES or types[name] == "VARCHAR"] if table != "annual" else []
    keys = [name for name in types if name != "year" and (name in classes or name.lower() in map(str.lower, by))]
    if table == "annual":  # its text may be a remark that changes, so only what is needed to tell its rows apart
        for name in (name for name in types if types[name] == "VARCHAR" and name not in keys):
            keys += [name] * has_repeats(db, f"FROM {relation}", [*keys, *types.keys() & {"year"}])
    quantities = [name for name in types if name not in ("year", *keys) and _is_number(types[name])]
    if not quantities:
        return None
    label = " || ', ' || ".join(f"{text(key + ' = ')} || coalesce({identifier(key)}::VARCHAR, 'NULL')" for key in keys)
    return (
        f"SELECT {text(table)}, {label or text('')}, {'year::INTEGER' if 'year' in types else 'NULL'}, "
        f"unnest([{', '.join(map(text, quantities))}]), "
        f"unnest([{', '.join(f'{identifier(name)}::DOUBLE' for name in quantities)}]) FROM {relation}"
    )


def has_repeats(db: DuckDBPyConnection, query: str, key: Sequence[str]) -> bool:
    grouped = f"GROUP BY {', '.join(map(identifier, key))}" if key else ""
    return bool(db.execute(f"SELECT 1 FROM ({query}) {grouped} HAVING count(*) > 1 LIMIT 1").fetchall())


def _is_number(type_: str) -> bool:
    return type_.endswith(("INT", "INTEGER")) or type_ in ("DOUBLE", "FLOAT") or type_.startswith("DECIMAL")
