"""Finds blanks and negative codes that vanish inside a sum in the user's own SQL."""

from collections.abc import Iterator

import duckdb
from sqlglot import exp

from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.screening.queries import relation
from fishhouse.etl.kinds import COLUMNS
from fishhouse.etl.steps.binding import parse_select, to_sql
from fishhouse.etl.steps.shadowing import standing_alone
from fishhouse.etl.warehouse.recording import recorded_query
from fishhouse.etl.warehouse.user_tables import view_query

NEVER_NEGATIVE = {name for name, column in COLUMNS.items() if column.plausible[:1] == [0]}


def find_blanks_in_sums(run: Run) -> None:
    for setting in run.kinds():
        for tree in _users_sql(run, setting):
            for total in tree.find_all(exp.Sum):
                if (probe := _probe(total)) is not None:
                    _report(run, setting, total, probe)


def _users_sql(run: Run, setting: str) -> Iterator[exp.Query]:
    """The input's own SELECT, and the views of the project and of the schema main that it reads."""
    readers = {"project": recorded_query, "main": view_query}
    views = [(name, readers[schema](run.db, schema, name)) for schema, name in run.behind[setting] if schema in readers]
    for name, sql in [(setting, run.made[f"given_{setting}"].sql), *views]:
        if sql and "sum" in sql.lower():
            yield parse_select(sql, name)


def _probe(total: exp.Sum) -> exp.Query | None:
    """The sum's SELECT, which also counts the unknown values in each sum that comes out as a number."""
    select = total.find_ancestor(exp.Select)
    shown = (
        next((each for each in select.selects if any(node is total for node in each.walk())), None) if select else None
    )
    summed = total.parent if isinstance(total.parent, exp.Filter) else total
    if not (select and shown) or isinstance(summed.parent, exp.Window) or total.this.find(exp.Distinct, exp.Select):
        return None
    filled = exp.paren(total.this)
    amounts = [each for each in filled.find_all(exp.Column) if not _only_chooses(each)]
    negative = [each.copy() < 0 for each in amounts if each.name.lower() in NEVER_NEGATIVE]
    for each in amounts:
        each.replace(exp.convert(1))
    is_blank = exp.and_(exp.paren(total.this).is_(exp.null()), filled.is_(exp.null()).not_())
    is_unknown = exp.or_(is_blank, *(exp.and_(code, exp.paren(total.this) < 0) for code in negative))
    if summed is not total:
        is_unknown = exp.and_(is_unknown, summed.expression.this)
    unknown = exp.func("count", exp.case().when(is_unknown, exp.convert(1)))
    probe = standing_alone(select)
    for join in probe.args.get("joins") or []:
        join.set("side", None)  # a row that an outer join finds no match for has no value to be blank
    return probe.select(exp.case().when(exp.paren(shown.unalias()).is_(exp.null()).not_(), unknown).as_("_unknown"))


def _only_chooses(column: exp.Column) -> bool:
    """Whether a column decides which rows count, as region does in CASE WHEN region = 'FL' THEN weight_kg END."""
    node: exp.Expr = column
    while parent := node.parent:
        if isinstance(parent, exp.Predicate) or (isinstance(parent, exp.If | exp.Case) and node.arg_key == "this"):
            return True
        node = parent
    return False


def _report(run: Run, setting: str, total: exp.Sum, probe: exp.Query) -> None:
    evidence = exp.select("*").from_(probe.subquery("summed")).where("_unknown > 0")
    try:
        is_dated = "year" in map(str.lower, run.describe(evidence)) and "year" in run.columns(f"input_{setting}")
    except (duckdb.BinderException, duckdb.CatalogException):
        return  # it is lateral or recursive, so it cannot stand alone
    if is_dated:
        used = exp.select("year").from_(relation(run, f"input_{setting}"))
        evidence = evidence.where(exp.TryCast(this=exp.column("year"), to=exp.DataType.build("INT")).isin(query=used))
    years = "list(DISTINCT TRY_CAST(year AS INTEGER))" if is_dated else "[]"
    [(n, found)] = run.db.execute(f"SELECT sum(_unknown), {years} FROM ({to_sql(evidence)})").fetchall()
    if n:
        written = total.sql("duckdb", normalize_functions="lower")
        run.find("unknown_in_sum", None, found, n=n, evidence=to_sql(evidence), setting=setting, sum=written)
