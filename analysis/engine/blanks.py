"""SQL for what is unknown: a row that belongs to no group, key or cell, and a count that nobody made."""

from collections.abc import Mapping, Sequence

from sqlglot import exp

from fishhouse.etl.sources.repeats import COUNT_WEIGHTS


def first_blank(columns: Sequence[str], reasons: Mapping[str, str] | None = None) -> exp.Expr:
    """'blank region', or the column's entry in `reasons`, for a row's first blank column. NULL if it has none."""
    said = {name: f"blank {name}" for name in columns} | dict(reasons or {})
    ifs = [exp.If(this=column(name).is_(exp.null()), true=exp.convert(said[name])) for name in columns]
    return exp.Case(ifs=ifs) if ifs else exp.cast(exp.null(), "VARCHAR")


def known_columns(types: Mapping[str, str]) -> list[exp.Expr]:
    """An input's columns, with a count of 0 beside a weight made blank: that catch was weighed and not counted."""
    weights = weighed_counts(types)
    return [_unless_uncounted(name, weights[name]) if name in weights else column(name) for name in types]


def weighed_counts(types: Mapping[str, str]) -> dict[str, str]:
    """The counts among some columns that have a weight beside them, each with that weight."""
    return {
        count: weight for count, weight in COUNT_WEIGHTS.items() if types.get(count) == types.get(weight) == "DOUBLE"
    }


def _unless_uncounted(count: str, weight: str) -> exp.Expr:
    is_uncounted = exp.and_(column(count).eq(0), column(weight) > 0)
    return exp.case().when(is_uncounted, exp.null()).else_(column(count)).as_(count, quoted=True)


def column(name: str) -> exp.Column:
    return exp.column(name, quoted=True)
