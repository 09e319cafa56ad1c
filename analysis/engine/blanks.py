"""SQL for the reason to leave out a row that belongs to no group, key or cell."""

from collections.abc import Mapping, Sequence

from sqlglot import exp


def first_blank(columns: Sequence[str], reasons: Mapping[str, str] | None = None) -> exp.Expr:
    """'blank region', or the column's entry in `reasons`, for a row's first blank column. NULL if it has none."""
    said = {name: f"blank {name}" for name in columns} | dict(reasons or {})
    ifs = [exp.If(this=exp.column(name, quoted=True).is_(exp.null()), true=exp.convert(said[name])) for name in columns]
    return exp.Case(ifs=ifs) if ifs else exp.cast(exp.null(), "VARCHAR")
