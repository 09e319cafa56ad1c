"""A source's staging rows by year. Catch has no year of its own, and takes that of its trip or tow."""

import json
from collections.abc import Collection

from duckdb import DuckDBPyConnection

from fishhouse.common.quoting import identifier
from fishhouse.etl.kinds import KINDS
from fishhouse.etl.warehouse.catalog import column_types, relations

_PARENTS = {"trip_catch": ("trips", "trip_id"), "tow_catch": ("tows", "tow_id")}

Counts = dict[int | None, int]


def columns_of(db: DuckDBPyConnection, source: str) -> dict[str, str]:
    types = column_types(db, f"FROM {identifier('staging', source)}")
    return {name: type_ for name, type_ in types.items() if not name.startswith("_")}


def hashed_rows(db: DuckDBPyConnection, source: str, earlier: Collection[str] = ()) -> str:
    """A query for the year of each staging row, with hashes of its id and of its values.

    Columns that were added to the `earlier` ones, as by a new release, are left out, or every row would differ.
    """
    staging, kinds = identifier("staging", source), _kinds(db)
    columns = columns_of(db, source)
    if earlier and columns.keys() >= set(earlier):
        columns = {name: columns[name] for name in earlier}
    content = f"hash({', '.join(_comparable(name, columns[name]) for name in sorted(columns))})"
    key = [name for name in KINDS[kinds[source]].key if name in columns] if kinds.get(source) in KINDS else []
    row_id = f"hash({', '.join(f's.{identifier(name)}' for name in key)})" if key else content
    year, join = "TRY_CAST(s.year AS INTEGER)" if "year" in columns else "NULL::INTEGER", ""
    parent_kind, parent_id = _PARENTS.get(kinds.get(source, ""), (None, None))
    if "year" not in columns and (parents := [name for name in kinds if kinds[name] == parent_kind]):
        listed = " UNION ALL ".join(f"SELECT {parent_id}, year FROM {identifier('staging', p)}" for p in parents)
        years = f"SELECT {parent_id}, min(year) AS year FROM ({listed}) GROUP BY ALL HAVING min(year) = max(year)"
        year, join = "parent.year", f"LEFT JOIN ({years}) AS parent ON s.{parent_id} = parent.{parent_id}"
    return f"SELECT {year} AS year, {row_id} AS id, {content} AS content FROM {staging} AS s {join}"


def count_by_year(db: DuckDBPyConnection, rows: str) -> Counts:
    return dict(db.execute(f"SELECT year, count(*) FROM ({rows}) GROUP BY year ORDER BY year").fetchall())


def _kinds(db: DuckDBPyConnection) -> dict[str, str]:
    present = {name for schema, name in relations(db) if schema == "staging"}
    found = db.execute("SELECT name, settings FROM meta.settings WHERE kind = 'source'").fetchall()
    return {name: json.loads(settings)["kind"] for name, settings in found if name in present}


def _comparable(column: str, type_: str) -> str:
    """A number must hash alike when its column changes type, and when it is a sum taken in another order."""
    value = f"s.{identifier(column)}"
    return f"round(CAST({value} AS DOUBLE), 9)" if type_ in ("INTEGER", "BIGINT", "DOUBLE") else value
