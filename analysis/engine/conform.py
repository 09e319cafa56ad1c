"""Gives any SELECT the columns and types of a kind, and holds it to the checks that a source of that kind passes."""

from collections.abc import Collection, Mapping, Sequence
from functools import cache

from duckdb import DuckDBPyConnection
from sqlglot import exp

from fishhouse.common.errors import DataError, ProjectError, suggest
from fishhouse.common.quoting import identifier
from fishhouse.etl.kinds import Column, Kind, code_sql
from fishhouse.etl.steps.binding import parse_expression, to_sql
from fishhouse.etl.steps.shadowing import without_shadowed
from fishhouse.etl.warehouse.catalog import column_types

WANTED = {"integer": "a whole number", "number": "a number", "boolean": "true or false"}

_parsed = cache(parse_expression)  # the same few casts serve every input of a kind


def conform(db: DuckDBPyConnection, query: exp.Expr, kind: Kind, setting: str, required: Collection[str]) -> exp.Select:
    """The query with the kind's columns first, typed and filled in unless required, and then its other columns."""
    assert isinstance(query, exp.Query)
    query = without_shadowed(db, query)
    types = {name.lower(): type_ for name, type_ in column_types(db, to_sql(query)).items()}
    _refuse_unconvertible(db, query, [column for column in kind.columns if column.name in types], setting)
    canonical = [_canonical(column, types, required, setting) for column in kind.columns]
    others = [_as(identifier(name), name) for name in types if name not in (*kind.required, *kind.optional)]
    conformed = exp.select(*canonical, *others).from_(query.subquery("given"))
    if kind.key and not kind.input_only:
        refuse_repeats(db, to_sql(conformed), kind.key, setting, "with DISTINCT or GROUP BY in a SELECT")
    return conformed


def empty(kind: Kind, others: Mapping[str, str]) -> exp.Select:
    """No rows, in the shape of a kind with some other columns: an optional input that was not given."""
    types = dict(others) | {column.name: column.sql_type for column in kind.columns}
    nulls = [_as(f"CAST(NULL AS {type_})", name) for name, type_ in types.items()]
    return exp.select(*nulls or [_as("NULL", "name")]).where(exp.false())


def widened(query: exp.Select, kind: Kind, stand_ins: Mapping[str, str]) -> exp.Select:
    """A query of one kind, with the columns of another as well."""
    added = [column for column in kind.columns if column.name in stand_ins or column.name not in query.named_selects]
    own = [_as(identifier(name), name) for name in query.named_selects if name not in stand_ins]
    for column in added:
        value = identifier(stand_ins[column.name]) if column.name in stand_ins else column.default
        own.append(_as(f"CAST({value} AS {column.sql_type})", column.name))
    return exp.select(*own).from_(query.subquery("given"))


def _as(sql: str, name: str) -> exp.Expr:
    return exp.alias_(_parsed(sql, name), name, quoted=True, copy=True)


def _canonical(column: Column, types: Mapping[str, str], required: Collection[str], setting: str) -> exp.Expr:
    dated = next((name for name in ("date", "towed_at") if name in types), None)
    if column.name in types:
        sql = _cast(column, types[column.name])
    elif column.name in ("year", "month") and dated:
        sql = f"CAST({column.name}(CAST({dated} AS TIMESTAMP)) AS INTEGER)"
    elif column.name in required:
        raise ProjectError(
            f'{setting} has no column "{column.name}", which it needs. {suggest(column.name, types)} '
            f"Give the input as a SELECT that names one AS {column.name}."
        )
    else:
        sql = f"CAST({column.default} AS {column.sql_type})"
    return _as(sql, column.name)


def _cast(column: Column, given_type: str) -> str:
    name = identifier(column.name)
    if column.sql_type != "VARCHAR":
        return f"CAST({name} AS {column.sql_type})"
    if given_type.startswith(("DOUBLE", "FLOAT", "DECIMAL")):
        return rf"regexp_replace(CAST({name} AS VARCHAR), '\.0+$', '')"
    trimmed = f"nullif(trim(CAST({name} AS VARCHAR)), '')"
    return code_sql(trimmed) if column.type == "code" else trimmed


def _refuse_unconvertible(db: DuckDBPyConnection, query: exp.Expr, columns: Sequence[Column], setting: str) -> None:
    checked = [column for column in columns if column.sql_type != "VARCHAR"]
    if not checked:
        return
    examples = ", ".join(
        f"min(CAST({name} AS VARCHAR)) FILTER ({name} IS NOT NULL AND ({_converts(column)}) IS NOT TRUE)"
        for column in checked
        for name in [identifier(column.name)]
    )
    [found] = db.execute(f"SELECT {examples} FROM ({to_sql(query)})").fetchall()
    for column, value in zip(checked, found, strict=True):
        if value is not None:
            raise DataError(
                f'{setting}, column {column.name}: "{value}" is not {WANTED.get(column.type, "a date")}. '
                "Correct it, or make it NULL (with the source's na key, or nullif in a SELECT)."
            )


def _converts(column: Column) -> str:
    name = identifier(column.name)
    if column.type == "integer":
        return f"TRY_CAST({name} AS INTEGER) = TRY_CAST({name} AS DOUBLE)"
    if column.type == "number":
        return f"isfinite(TRY_CAST({name} AS DOUBLE))"
    return f"TRY_CAST({name} AS {column.sql_type}) IS NOT NULL"


def refuse_repeats(db: DuckDBPyConnection, query: str, key: Sequence[str], setting: str, fix: str) -> None:
    """A join in a SELECT can repeat a trip, a tow or a year, and every repeat would be counted again."""
    listed = ", ".join(map(identifier, key))
    repeated = db.execute(
        f"SELECT concat_ws(', ', {listed}) AS repeated FROM ({query}) WHERE {identifier(key[0])} IS NOT NULL "
        f"GROUP BY {listed} HAVING count(*) > 1 ORDER BY repeated LIMIT 1"
    ).fetchall()
    if repeated:
        raise DataError(
            f"The input {setting} has more than one row for {', '.join(key)} = {repeated[0][0]}. Make it one, {fix}."
        )
