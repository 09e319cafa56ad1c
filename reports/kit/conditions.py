"""A `where` condition in words, since a paper's reader is not shown SQL."""

import sqlglot
from sqlglot import exp

from fishhouse.common.phrases import listed
from fishhouse.reports.kit.names import NAMING, called, heading, is_grouping, plain_name, unit_of

UNSPOKEN = "a condition that the provenance file gives was met"
COMPARISONS: dict[type, str] = {
    exp.EQ: "{}",
    exp.NEQ: "not {}",
    exp.GT: "above {}",
    exp.GTE: "at least {}",
    exp.LT: "below {}",
    exp.LTE: "at most {}",
}
OF_YEARS: dict[type, str] = {exp.GT: "after {}", exp.GTE: "{} or later", exp.LT: "before {}", exp.LTE: "{} or earlier"}


class _TooIntricateError(Exception):
    pass


def condition(sql: str) -> str:
    """A clause to follow "where" or "in which": "the season was fall and the depth was below 100 m"."""
    try:
        return _clause(sqlglot.parse_one(sql, dialect="duckdb"))
    except (_TooIntricateError, sqlglot.errors.SqlglotError):
        return UNSPOKEN


def _clause(node: exp.Expr, joined_by: type | None = None) -> str:
    node = node.unnest()
    if isinstance(node, exp.And | exp.Or):
        if joined_by is exp.Or and isinstance(node, exp.And):  # words have no brackets to keep this clear
            raise _TooIntricateError
        words = f" {node.key} ".join(_clause(side, type(node)) for side in (node.left, node.right))
        return f"either {words}," if joined_by is exp.And and isinstance(node, exp.Or) else words.rstrip(",")
    if isinstance(node, exp.Column) and node.name in NAMING.get().labels:  # a flag, whose label says what it means
        return plain_name(node.name)
    negated = isinstance(node, exp.Not)
    node = node.this.unnest() if negated else node
    if not isinstance(node.this, exp.Column):
        raise _TooIntricateError
    column = node.this.name.lower()
    test = f"{'not ' * (negated != bool(node.args.get('negate')))}{_test(node, column)}"
    return f"the {plain_name(column)} was {test.replace('not not ', '')}"


def _test(node: exp.Expr, column: str) -> str:
    unit = f" {unit_of(column)}".rstrip()
    if isinstance(node, exp.Between):
        return f"from {_value(node.args['low'], column)} to {_value(node.args['high'], column)}{unit}"
    if isinstance(node, exp.In) and node.expressions:
        values = [_value(one, column) for one in node.expressions]
        if any(mark in value for value in values for mark in (",", " and ")):  # or one name would run into the next
            values = [f"“{value}”" for value in values]
        return f"{'one of ' * (len(values) > 1)}{listed(values, len(values))}{unit}"
    if isinstance(node, exp.Is) and isinstance(node.expression, exp.Null):
        return "not recorded"
    if type(node) not in COMPARISONS:
        raise _TooIntricateError
    wording = (COMPARISONS | OF_YEARS if column == "year" else COMPARISONS)[type(node)]
    return wording.format(_value(node.expression, column) + unit)


def _value(node: exp.Expr, column: str) -> str:
    if isinstance(node, exp.Neg):
        return f"−{_value(node.this, column)}"
    if not isinstance(node, exp.Literal):
        raise _TooIntricateError
    named = called({column: node.name}) if is_grouping(column) else node.name
    if named == f"{heading(column)} {node.name}":
        return node.name
    if column == "sex" and named in ("females", "males"):
        return named.removesuffix("s")
    return named.removeprefix("the ") if column == "season" else named
