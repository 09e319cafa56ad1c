"""Parses SQL, finds what it reads, and binds names and values into its syntax tree.

A SQL file has three kinds of blank:

- a bare table name, pointed at a relation of the warehouse;
- `$name`, replaced by a typed literal or by a user's parsed expression;
- a column such as `by_columns`, which stands for a list of columns (perhaps none) wherever SQL takes a list.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TypeVar

import sqlglot
from sqlglot import exp
from sqlglot.errors import ParseError, SqlglotError

from fishhouse.common.errors import ProjectError
from fishhouse.common.quoting import Relation
from fishhouse.etl.steps.pivots import with_pivots_wrapped

Tree = TypeVar("Tree", bound=exp.Expr)

_NOT_EXPRESSIONS = (exp.Alias, exp.Command, exp.DDL, exp.DML, exp.Drop, exp.Select, exp.SetOperation, exp.Star)
_PARTS_OF_TEXT = (exp.Left, exp.Right, exp.Substring, exp.SplitPart, exp.Trim, exp.Replace, exp.StrToTime)
_PATTERNS_IN_TEXT = (exp.Like, exp.ILike, exp.RegexpLike, exp.RegexpFullMatch, exp.RegexpExtract, exp.RegexpReplace)
_FUNCTIONS_THAT_MAKE_ROWS = (exp.GenerateSeries, exp.Unnest, exp.Explode)


def parse_select(sql: str, place: str) -> exp.Query:
    """The one SELECT in a text. `place` says where the text came from, for errors."""
    tree = _parse(sql, place)
    if isinstance(tree, exp.Pivot):
        return exp.select("*").from_(exp.Subquery(this=tree))
    if not isinstance(tree, exp.Query):
        raise ProjectError(f"{place} must be a SELECT.")
    return tree


def parse_expression(sql: str, place: str) -> exp.Expr:
    """The one expression in a text, such as a `where` condition."""
    tree = _parse(sql, place)
    if isinstance(tree, _NOT_EXPRESSIONS):
        raise ProjectError(f"{place} must be a SQL expression, such as year >= 1986.")
    return tree


def _parse(sql: str, place: str) -> exp.Expr:
    try:
        parsed = sqlglot.parse(with_pivots_wrapped(sql), read="duckdb")
        trees = [tree for tree in parsed if tree and not isinstance(tree, exp.Semicolon)]
    except ParseError as error:
        raise ProjectError(f"{place} is not valid SQL{near(error)}. Correct it.") from error
    except SqlglotError as error:
        raise ProjectError(f"{place} is not valid SQL. Look for a quote or comment that is not closed.") from error
    if len(trees) != 1:
        raise ProjectError(f"{place} must hold exactly one piece of SQL, but has {len(trees)}.")
    return _text_as_text(trees[0])


def _text_as_text(tree: exp.Expr) -> exp.Expr:
    """A column of dates can be taken apart as the text that it was read from, as in left(landed, 4)."""
    for use in list(tree.find_all(*_PARTS_OF_TEXT, *_PATTERNS_IN_TEXT)):
        if isinstance(use.this, exp.Column):
            use.set("this", exp.cast(use.this, "VARCHAR"))
    return tree


def near(error: ParseError) -> str:
    """Where SQL stops making sense, to end a sentence with."""
    return f' near "{error.errors[0]["highlight"]}" (line {error.errors[0]["line"]})' if error.errors else ""


def tables_read(tree: exp.Expr) -> set[Relation]:
    """The tables and views that a query or expression reads, its own CTEs aside."""
    return {(table.db, table.name) for table in named_tables(tree)}


def padded_numbers(tree: exp.Expr) -> set[tuple[str, str]]:
    """Each column that is compared with a string such as '021', and that string. No code has leading zeros."""
    return {
        (column.name.lower(), string.name)
        for string in tree.find_all(exp.Literal)
        if string.is_string and re.fullmatch("0[0-9]+", string.name)
        if isinstance(column := _compared_with(string), exp.Column)
    }


def _compared_with(value: exp.Expr) -> object:
    test = value.parent
    if isinstance(test, exp.If) and isinstance(test.parent, exp.Case) and test.this is value:
        return test.parent.this  # CASE area WHEN '021'
    if isinstance(test, exp.Predicate):
        return test.expression if test.this is value else test.this
    return None


def refuse_outside_reads(tree: exp.Expr, place: str) -> None:
    """A stored view must not read files or name its catalog: it would go stale unnoticed, or break when moved."""
    for table in tree.find_all(exp.Table):
        makes_rows = isinstance(table.this, _FUNCTIONS_THAT_MAKE_ROWS) or table.this.name.lower() == "range"
        if table.catalog or not (isinstance(table.this, exp.Identifier) or makes_rows):
            raise ProjectError(
                f"{place} reads {table.sql('duckdb')}. Read only tables of the warehouse, as schema.table; "
                "declare a file under [sources] to use it."
            )


def named_tables(tree: exp.Expr) -> list[exp.Table]:
    """The nodes that name a table or view, and not a CTE or a function."""
    named = (table for table in tree.find_all(exp.Table) if isinstance(table.this, exp.Identifier))
    return [table for table in named if table.db or not _is_cte(table)]


def _is_cte(table: exp.Table) -> bool:
    return any(cte.alias.casefold() == table.name.casefold() for cte in ctes_in_scope(table))


def ctes_in_scope(child: exp.Expr) -> Iterator[exp.CTE]:
    """The CTEs around a node, nearest first. One is in scope within its own body only if the WITH is recursive."""
    while node := child.parent:
        if isinstance(node, exp.With):
            yield from reversed(node.expressions if node.recursive else node.expressions[: child.index])
        elif isinstance(node, exp.Query | exp.Pivot) and not isinstance(child, exp.With) and node.args.get("with_"):
            yield from reversed(node.args["with_"].expressions)
        child = node


def point_tables(tree: Tree, locate: Callable[[Relation], Relation]) -> Tree:
    """A copy that reads each table from where `locate` says. Columns qualified by the old name still resolve."""
    tree = tree.copy()
    for table in named_tables(tree):
        schema, name = locate((table.db, table.name))
        if not table.alias and name.casefold() != table.name.casefold():
            table.set("alias", exp.TableAlias(this=table.this))
        table.set("db", exp.to_identifier(schema, quoted=True))
        table.set("this", exp.to_identifier(name, quoted=True))
    return tree


def bind(tree: exp.Expr, values: Mapping[str, object], columns: Mapping[str, Sequence[str]]) -> exp.Expr:
    """Spell out each list of columns and replace each `$name`, in the tree itself."""
    for join in tree.find_all(exp.Join):
        _expand_using(join, columns)
    for column in [column for column in tree.find_all(exp.Column) if column.name in columns]:
        _expand_column(column, columns[column.name])
    for placeholder in list(tree.find_all(exp.Placeholder)):
        placeholder.replace(literal(values[placeholder.name]))
    return tree


def literal(value: object) -> exp.Expr:
    """A setting as SQL. A float is cast, since DuckDB would take its digits for a DECIMAL."""
    if isinstance(value, exp.Expr):
        return exp.paren(value)
    if isinstance(value, float):
        return exp.cast(exp.Literal.string(repr(float(value))), "DOUBLE")
    if isinstance(value, list | tuple):
        return exp.Array(expressions=[literal(item) for item in value])
    return exp.convert(value)


def to_sql(tree: exp.Expr, *, copy: bool = True) -> str:
    """Writing SQL alters a tree, so only one that is not needed again can do without the copy."""
    return tree.sql("duckdb", copy=copy, pretty=True, comments=False)


def _expand_using(join: exp.Join, columns: Mapping[str, Sequence[str]]) -> None:
    if given := join.args.get("using"):
        names = dict.fromkeys(name for key in given for name in columns.get(key.name, [key.name]))
        join.set("using", [exp.to_identifier(name, quoted=True) for name in names] or None)
        if not names:
            join.set("on", exp.true())


def _expand_column(marker: exp.Column, names: Sequence[str]) -> None:
    """Put the named columns where the marker stands. One that the list has already moves here."""
    item = marker.parent if isinstance(marker.parent, exp.Ordered) else marker
    holder, key = item.parent, item.arg_key
    assert holder and key
    if isinstance(holder, exp.Select):
        _refuse_clashes(holder, names)
    spelled: list[exp.Expr] = []
    for other in holder.args[key]:
        if other is item:
            fresh = [exp.column(name, marker.table or None, quoted=True) for name in names]
            spelled += [exp.Ordered(this=column) for column in fresh] if item is not marker else fresh
        elif not (isinstance(holder, exp.Select) and isinstance(other, exp.Column) and other.name in names):
            spelled.append(other)
    holder.set(key, spelled)
    if not spelled and isinstance(holder, exp.Group | exp.Order):
        holder.pop()


def _refuse_clashes(select: exp.Select, names: Sequence[str]) -> None:
    for computed in select.expressions:
        if isinstance(computed, exp.Alias) and computed.alias in names:
            raise ProjectError(
                f'The method computes a column "{computed.alias}" of its own, so it cannot also group by one. '
                "Give yours another name under the source's derive key, and use that."
            )
