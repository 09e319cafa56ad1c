"""Settles which of two columns of one name a user's SELECT means.

DuckDB keeps the first and renames the second. After `SELECT *` the first is often an optional column that the files
lack, so the user's own `region` would give way, without a word, to one that is all NULL.
"""

import itertools

import duckdb
from duckdb import DuckDBPyConnection
from sqlglot import exp
from sqlglot.optimizer.scope import traverse_scope

from fishhouse.etl.steps.binding import ctes_in_scope, to_sql


def without_shadowed(db: DuckDBPyConnection, query: exp.Query) -> exp.Query:
    """A copy in which the query, and each of its CTEs and subqueries, gives each name the column meant."""
    query = query.copy()
    for scope in traverse_scope(query):  # each comes after those that it reads
        if (scope.is_cte or scope.is_derived_table) and not scope.outer_columns:
            part = scope.expression
            assert isinstance(part, exp.Query)
            try:
                part.replace(_settled(db, part))
            except (duckdb.BinderException, duckdb.CatalogException):
                continue  # it is recursive or lateral, so it cannot stand alone; or it is wrong, as the whole will say
    return _settled(db, query)


def _settled(db: DuckDBPyConnection, query: exp.Query) -> exp.Query:
    """A column named after the star replaces the star's. Of others, an empty one takes the values of its namesake."""
    if not query.is_star:
        return query
    rows = db.sql(to_sql(standing_alone(query)))
    names = [name.lower() for name in rows.columns]
    after_star = itertools.takewhile(lambda each: not each.is_star, reversed(query.selects))
    named = {column.output_name.lower() for column in after_star}
    namesakes = {at: names.index(name, at + 1) for at, name in enumerate(names) if name in names[at + 1 :]}
    source = {at: at for at, name in enumerate(names) if not (at in namesakes and name in named)}
    for at in sorted(namesakes.keys() & source.keys(), reverse=True):
        source[at] = source[namesakes[at]] if _is_empty(rows, at) else at
    if list(source.values()) == list(range(len(names))):
        return query
    renamed = [exp.to_identifier(f"{name} {at}" if at in namesakes else name, True) for at, name in enumerate(names)]
    kept = (
        exp.column(renamed[read]).as_(names[at], quoted=True) if at in namesakes else exp.column(renamed[at])
        for at, read in source.items()
    )
    return exp.select(*kept).from_(query.subquery(exp.TableAlias(this=exp.to_identifier("starred"), columns=renamed)))


def _is_empty(rows: duckdb.DuckDBPyRelation, position: int) -> bool:
    return not rows.filter(f"#{position + 1} IS NOT NULL").limit(1).fetchall()


def standing_alone(query: exp.Query) -> exp.Query:
    """A copy of a part of a query, with the CTEs around it that it may read."""
    around = reversed(list(ctes_in_scope(query)))
    ctes = {cte.alias.casefold(): cte for cte in (*around, *query.ctes)}.values()
    alone = query.copy()
    if ctes:
        recursive = any(isinstance(cte.parent, exp.With) and cte.parent.recursive for cte in ctes)
        alone.set("with_", exp.With(expressions=[cte.copy() for cte in ctes], recursive=recursive))
    return alone
