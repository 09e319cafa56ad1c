"""Tells whether the interviews were filtered before the analysis saw them, and whether that can cut into a stratum."""

import json
from collections.abc import Iterator

from sqlglot import exp

from fishhouse.analysis.engine.run import Run
from fishhouse.etl.steps.binding import parse_expression, parse_select
from fishhouse.etl.warehouse.recording import recorded_query

WHOLE_STRATA = {"year", "wave", "region", "fleet", "stratum_id", "trip_weight"}
WHOLE_STRATA |= {"st", "sub_reg", "mode_fx", "kod", "strat_id", "var_id", "wp_int"}
"""A condition on these, in our names or MRIP's, keeps or drops whole strata, or rows that are left out anyway."""


def filtered_columns(run: Run) -> set[str]:
    """The columns tested by a source's `where`, or by the WHERE of a SELECT or view, on the way to the interviews."""
    given = run.made["given_intercepts"]
    behind = run.ancestry.ancestors(given.parents)
    queries = filter(None, [given.sql, *(recorded_query(run.db, *relation) for relation in behind)])
    sources = run.db.execute("SELECT name, settings FROM meta.settings WHERE kind = 'source'").fetchall()
    tested = {
        column
        for query in queries
        for where in parse_select(query, "intercepts").find_all(exp.Where)
        for column in _columns(where)
    }
    for source in (json.loads(settings) for name, settings in sources if ("staging", name) in behind):
        if source["kind"] == "intercepts" and (source.get("where") or "").strip():
            tested |= _columns(parse_expression(source["where"], "where"))
        tested = set(_as_read(tested, source.get("derive") or {}))
    return tested


def _as_read(tested: set[str], derive: dict[str, str]) -> Iterator[str]:
    """Each column, or those that it is derived from."""
    for column in tested:
        is_derived = column in derive and column not in WHOLE_STRATA
        yield from _columns(parse_expression(derive[column], column)) if is_derived else [column]


def _columns(tree: exp.Expr) -> set[str]:
    return {column.name.lower() for column in tree.find_all(exp.Column)}
