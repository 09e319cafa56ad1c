"""An author's PIVOT of confidential data: its cells are released as a long table, and only then spread out."""

from collections.abc import Callable

import duckdb
import pandas as pd
from sqlglot import exp

from fishhouse.common.errors import ProjectError
from fishhouse.etl.steps.binding import to_sql
from fishhouse.etl.warehouse.catalog import column_types

_CELLS = "released_cells"
_OF_ONE_ROW = (exp.First, exp.Last, exp.AnyValue, exp.Min, exp.Max, exp.Sum, exp.Avg)
"""Aggregates that give a single row's value back."""


def is_pivot(tree: exp.Expr) -> bool:
    """Whether a query is a PIVOT statement and nothing more, but for its WITH, ORDER BY and LIMIT."""
    clauses = {clause for clause, given in tree.args.items() if given}
    inner = tree.args["from_"].this.this if "from_" in clauses else None
    return (
        isinstance(inner, exp.Pivot)
        and not inner.args.get("unpivot")
        and [column.sql() for column in tree.expressions] == ["*"]
        and clauses <= {"expressions", "from_", "with_", "order", "limit", "offset"}
        and not any(tree.args[clause].find(exp.Query) for clause in clauses & {"order", "limit", "offset"})
    )


def released_pivot(
    db: duckdb.DuckDBPyConnection, tree: exp.Expr, release: Callable[[str], pd.DataFrame]
) -> pd.DataFrame:
    """`release` applies the rule to a SELECT. A row of the result is marked if any of its cells is withheld."""
    tree = tree.copy()
    pivot = tree.args["from_"].this.this
    source = exp.select("*").from_(pivot.this)
    source.set("with_", tree.args.pop("with_", None) or pivot.args.pop("with_", None))
    spread = [on.this if isinstance(on, exp.In) else on for on in pivot.expressions]
    using = pivot.args.get("using") or [exp.Count(this=exp.Star())]
    rows = pivot.args["group"].expressions if pivot.args.get("group") else _other_columns(db, source, spread + using)
    if not all(isinstance(row, exp.Column) for row in rows) or any(on.find(exp.Query) for on in pivot.expressions):
        raise ProjectError("Give the PIVOT plain columns under GROUP BY, and no SELECT under ON.")
    keys = {row.name: row for row in rows} | {f"on {at}": on for at, on in enumerate(spread)}
    cells = _released_cells(source, keys, [value.unalias() for value in using], release)
    pivot.set("this", exp.to_table(_CELLS))
    for at, on in enumerate(spread):
        on.replace(exp.column(f"on {at}", quoted=True))
    values = [exp.First(this=exp.column(f"value {at}", quoted=True)) for at in range(len(using))]
    names = [given.alias or (len(using) > 1 and to_sql(given).lower()) for given in using]
    pivot.set(
        "using", [value.as_(name, quoted=True) if name else value for value, name in zip(values, names, strict=True)]
    )
    row_names = [row.name for row in rows]
    hidden = cells.pop("withheld") if "withheld" in cells else pd.Series(False, cells.index)
    cells["withheld"] = hidden.groupby([cells[name] for name in row_names] or (lambda _: 0), dropna=False).transform(
        "any"
    )
    pivot.set("group", exp.Group(expressions=[exp.column(name, quoted=True) for name in (*row_names, "withheld")]))
    db.register(_CELLS, cells)
    try:
        frame = db.execute(to_sql(tree)).df()
    finally:
        db.unregister(_CELLS)
    return frame.assign(withheld=frame.pop("withheld"))


def _other_columns(db: duckdb.DuckDBPyConnection, source: exp.Select, used: list[exp.Expr]) -> list[exp.Column]:
    """Without GROUP BY, a PIVOT groups by every column that it does not use."""
    taken = {column.name.lower() for part in used for column in part.find_all(exp.Column)}
    return [exp.column(name, quoted=True) for name in column_types(db, to_sql(source)) if name.lower() not in taken]


def _released_cells(
    source: exp.Select, keys: dict[str, exp.Expr], values: list[exp.Expr], release: Callable[[str], pd.DataFrame]
) -> pd.DataFrame:
    """One row per cell. Results with withheld values cannot be aggregated, but need not be if each row is a cell."""

    def selecting(chosen: list[exp.Expr]) -> exp.Select:
        named = keys | {f"value {at}": value for at, value in enumerate(chosen)}
        return source.select(*(exp.alias_(part, name, quoted=True) for name, part in named.items()), append=False)

    try:
        return release(to_sql(selecting(values).group_by(*(key.copy() for key in keys.values()))))
    except ProjectError:
        if not all(isinstance(value, _OF_ONE_ROW) for value in values):
            raise
        cells = release(to_sql(selecting([value.this for value in values])))
        if cells.duplicated(list(keys)).any():
            raise
        return cells
