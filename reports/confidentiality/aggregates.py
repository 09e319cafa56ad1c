"""Finds where a query combines rows."""

import duckdb
from sqlglot import exp


def aggregates_in(db: duckdb.DuckDBPyConnection, tree: exp.Expr) -> list[exp.Expr]:
    """The calls that combine rows. SQLGlot does not know all of DuckDB's, and any macro may hide one."""
    found: list[exp.Expr] = list(tree.find_all(exp.AggFunc))
    if unknown := list(tree.find_all(exp.Anonymous)):
        query = "SELECT lower(function_name) FROM duckdb_functions() WHERE function_type IN ('aggregate', 'macro')"
        names = {name for (name,) in db.execute(query).fetchall()}
        found += [call for call in unknown if call.name.lower() in names]
    return found
