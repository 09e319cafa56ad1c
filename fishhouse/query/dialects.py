"""Queries written for another database, translated to DuckDB's SQL so that they mean the same."""

import itertools
import re

from sqlglot import Dialect, TokenType, exp
from sqlglot.errors import ErrorLevel, ParseError, SqlglotError
from sqlglot.transforms import eliminate_join_marks

from fishhouse.common.errors import ProjectError, suggest
from fishhouse.etl.steps.binding import near

DIALECTS = ("duckdb", "oracle", "postgres", "tsql")

# The elements of TO_CHAR and TO_DATE formats that mean the same in DuckDB. Any other is refused.
_DATE_ELEMENTS = {
    "YYYY": "%Y", "RRRR": "%Y", "YY": "%y", "RR": "%y", "MONTH": "%B", "MON": "%b", "MM": "%m", "DDD": "%j",
    "DD": "%d", "HH24": "%H", "HH12": "%I", "HH": "%I", "MI": "%M", "SS": "%S", "AM": "%p", "PM": "%p", "IW": "%V",
}  # fmt: skip
_KEPT_AS_WRITTEN = "kept_"
_ARITHMETIC = (exp.Add, exp.Div, exp.Mul, exp.Paren, exp.Sub)
_EXACT = exp.DataType.build("DECIMAL(38, 18)")


def translate(sql: str, dialect: str) -> str:
    if dialect not in DIALECTS:
        raise ProjectError(f'There is no dialect "{dialect}". {suggest(dialect, DIALECTS)}')
    sql = re.sub(r"(?im)^\s*(/|go)\s*$", ";", sql)  # how SQL*Plus and SQL Server's tools end a statement
    try:
        trees = [tree for tree in _parse(sql, dialect) if tree]
        trees = [_translated(tree, dialect) for tree in trees]
        return ";\n".join(tree.sql("duckdb", unsupported_level=ErrorLevel.RAISE) for tree in trees)
    except ParseError as error:
        raise ProjectError(f"The query is not valid {dialect} SQL{near(error)}. Correct it.") from None
    except (SqlglotError, AssertionError) as error:
        raise ProjectError(f"The query cannot be translated from {dialect}: {error}. Rewrite that part.") from None


def _parse(sql: str, dialect: str) -> list[exp.Expr | None]:
    """TO_CHAR and TO_DATE are hidden from sqlglot, which takes format elements that it does not know for plain text."""
    reader = Dialect.get_or_raise(dialect)
    tokens = reader.tokenize(sql)
    for token, following in itertools.pairwise(tokens):
        if token.text.lower() in ("to_char", "to_date") and following.token_type == TokenType.L_PAREN:
            token.text = _KEPT_AS_WRITTEN + token.text.lower()
    return reader.parser().parse(tokens, sql)


def _date_conversion(name: str, value: exp.Expr, pattern: exp.Expr | None = None, *others: exp.Expr) -> exp.Expr:
    if pattern is None:
        return exp.cast(value, "VARCHAR" if name == "to_char" else "DATE")
    if (name, pattern.name.upper()) == ("to_char", "Q"):
        return exp.cast(exp.Anonymous(this="quarter", expressions=[value]), "VARCHAR")
    parts = re.findall("|".join([*_DATE_ELEMENTS, "."]), pattern.name.upper())
    guesses_century = name == "to_date" and "YY" in parts
    if others or guesses_century or not pattern.is_string or set(parts) - _DATE_ELEMENTS.keys() - set(" -/:.,"):
        raise ProjectError(
            f"The format {pattern} of {name.upper()} cannot be translated. "
            "For a date use YYYY, MM, MON, DD, HH24, MI and SS; for a number use ROUND or LPAD."
        )
    codes = exp.Literal.string("".join(_DATE_ELEMENTS.get(part, part) for part in parts))
    if name == "to_char":
        written = exp.Anonymous(this="strftime", expressions=[value, codes])
        case = exp.Upper if "MON" in pattern.name else exp.Lower if "mon" in pattern.name else None
        return case(this=written) if case else written
    moment: exp.Expr = exp.Anonymous(this="strptime", expressions=[exp.cast(value, "VARCHAR"), codes])
    if "RR" in parts:  # 50 to 99 are in the 1900s, where DuckDB starts at 69
        moment = _filled("(:t - to_years(CASE WHEN year(:t) >= 2050 THEN 100 ELSE 0 END))", t=moment)
    return moment if any(part.startswith("HH") for part in parts) else exp.cast(moment, "DATE")


def _filled(sql: str, **parts: exp.Expr) -> exp.Expr:
    """An expression with each :name replaced."""
    tree = exp.maybe_parse(sql, into=exp.Condition)
    return tree.transform(lambda node: parts[node.name].copy() if isinstance(node, exp.Placeholder) else node)


def _translated(tree: exp.Expr, dialect: str) -> exp.Expr:
    """Mend what sqlglot leaves with another meaning, or with none."""
    for type_ in list(tree.find_all(exp.DataType)):
        unlimited = type_.is_type("decimal") and not type_.expressions and dialect != "tsql"
        if unlimited or type_.is_type("float"):  # DuckDB would keep only 3 decimals of one, and 7 digits of the other
            type_.replace(exp.DataType.build("DOUBLE"))
    for call in reversed(list(tree.find_all(exp.Anonymous))):
        if call.name.startswith(_KEPT_AS_WRITTEN) and call.expressions:
            call.replace(_date_conversion(call.name.removeprefix(_KEPT_AS_WRITTEN), *call.expressions))
    if dialect == "oracle":
        return _from_oracle(_with_oracles_clock(_with_oracles_functions(tree)))
    return _with_whole_division(_from_tsql(tree) if dialect == "tsql" else tree)


def _from_tsql(tree: exp.Expr) -> exp.Expr:
    """T-SQL joins text with +, and cuts off a fraction where DuckDB rounds it."""
    for cast in reversed(list(tree.find_all(exp.Cast, exp.Convert))):
        key, type_ = ("this", cast.args["to"]) if isinstance(cast, exp.Cast) else ("expression", cast.this)
        if isinstance(type_, exp.DataType) and type_.is_type("int", "bigint", "smallint", "utinyint"):
            exact = (exp.TryCast if cast.args.get("safe") else exp.Cast)(this=cast.args[key], to=_EXACT.copy())
            cast.set(key, exp.Anonymous(this="trunc", expressions=[exact]))
    for plus in reversed(list(tree.find_all(exp.Add))):
        if any(side.is_string or isinstance(side, exp.DPipe) for side in (plus.this, plus.expression)):
            plus.replace(exp.DPipe(this=plus.this, expression=plus.expression))
    return tree


def _with_oracles_functions(tree: exp.Expr) -> exp.Expr:
    for call in reversed(list(tree.find_all(exp.ToNumber, exp.Substring, exp.Pad, exp.Greatest, exp.Least))):
        if isinstance(call, exp.ToNumber) and not call.args.get("format"):
            call.replace(exp.cast(call.this, "DOUBLE"))
        elif isinstance(call, exp.Greatest | exp.Least):
            call.set("ignore_nulls", False)
        elif isinstance(call, exp.Substring | exp.Pad):  # there these take numbers too, and position 0 is the first
            call.set("this", exp.cast(call.this, "VARCHAR"))
            if call.args.get("start") == exp.Literal.number(0):
                call.set("start", exp.Literal.number(1))
    return tree


def _with_oracles_clock(tree: exp.Expr) -> exp.Expr:
    """SYSDATE is local time, and a number added to it is days."""
    for now in [now for now in tree.find_all(exp.CurrentTimestamp) if now.args.get("sysdate")]:
        moment: exp.Expr = now.replace(exp.Anonymous(this="current_localtimestamp"))
        moment = moment.parent if isinstance(moment.parent, exp.DateTrunc) else moment
        while isinstance(total := moment.parent, exp.Add | exp.Sub) and total.this is moment:
            if all(node.is_number or isinstance(node, _ARITHMETIC) for node in total.expression.walk()):
                total.set("expression", _filled("to_seconds((:days) * 86400.0)", days=total.expression))
            moment = total
    return tree


def _with_whole_division(tree: exp.Expr) -> exp.Expr:
    """There 7 / 2 is 3 and 7.0 / 2 is 3.5, which is what DuckDB's // does."""
    for division in reversed(list(tree.find_all(exp.Div))):
        division.replace(exp.IntDiv(this=division.this, expression=division.expression))
    return tree


def _from_oracle(tree: exp.Expr) -> exp.Expr:
    if tree.find(exp.Connect):
        raise ProjectError("CONNECT BY cannot be translated. Rewrite it with WITH RECURSIVE, or with range().")
    if any(column.args.get("join_mark") for column in tree.find_all(exp.Column)):
        tree = eliminate_join_marks(tree)
    for table in list(tree.find_all(exp.Table)):
        if table.name.lower() == "dual" and table.db.lower() in ("", "sys"):
            table.replace(exp.select("'X' AS dummy").subquery(table.alias or "dual"))
    for joined in reversed(list(tree.find_all(exp.DPipe, exp.Concat))):  # Oracle joins NULL as empty text
        both = exp.Anonymous(this="concat", expressions=joined.expressions or [joined.this, joined.expression])
        joined.replace(exp.Nullif(this=both, expression=exp.Literal.string("")))
    for column in list(tree.find_all(exp.Column)):
        if column.name.lower() == "rownum" and not column.table:
            _rownum_to_limit(column)
    return tree


def _rownum_to_limit(rownum: exp.Column) -> None:
    """ROWNUM counts rows before they are sorted or grouped, so it is a LIMIT only where neither happens."""
    test, select = rownum.parent, rownum.parent_select
    holder = test.parent if test else None
    while isinstance(holder, exp.And):
        holder = holder.parent
    if not (
        isinstance(test, exp.LT | exp.LTE | exp.EQ)
        and test.expression.is_int
        and (not isinstance(test, exp.EQ) or test.expression.to_py() == 1)
        and isinstance(holder, exp.Where)
        and select
        and not any(select.args.get(clause) for clause in ("order", "group", "distinct", "limit"))
        and not any(selected.find(exp.AggFunc, exp.Window) for selected in select.expressions)
    ):
        raise ProjectError("This use of ROWNUM cannot be translated. Use FETCH FIRST n ROWS ONLY, or ROW_NUMBER().")
    select.limit(max(test.expression.to_py() - isinstance(test, exp.LT), 0), copy=False)
    test.replace(exp.true())
