"""The SQL that a user writes under derive, where and exclude: checked to be one expression, and taken apart."""

import re
from dataclasses import dataclass

from sqlglot import exp

from fishhouse.common.errors import ProjectError
from fishhouse.etl.sources.faults import Problems
from fishhouse.etl.sources.source import Source
from fishhouse.etl.steps.binding import padded_numbers, parse_expression

COMPARISONS = (exp.EQ, exp.NEQ, exp.GT, exp.GTE, exp.LT, exp.LTE, exp.NullSafeEQ, exp.NullSafeNEQ)
# Nothing here could be done to text, except to order it or to ask if it is missing.
DATE_USES: tuple[type, ...] = (exp.Is, exp.Add, exp.Sub, exp.Min, exp.Max, exp.Ordered, exp.Window)
DATE_USES += (exp.Year, exp.Quarter, exp.Month, exp.Week, exp.Day, exp.DayOfYear, exp.DayOfWeek, exp.Hour, exp.Minute)
DATE_USES += (exp.DateDiff, exp.DateTrunc, exp.TimestampTrunc, exp.Extract, exp.TimeToStr)


@dataclass(frozen=True)
class Expression:
    place: str  # such as "[sources.logbook] derive.zone"
    written: str
    columns: frozenset[str]  # the names that it reads, in lower case
    strings: frozenset[str] = frozenset()
    padded: frozenset[tuple[str, str]] = frozenset()  # each column that is compared with the likes of '021'
    as_text: frozenset[str] = frozenset()  # the names that it takes apart as text, which a date cannot stand in for
    choices: frozenset[frozenset[str]] = frozenset()  # it needs a name of each. Those in one coalesce are a choice

    @property
    def sql(self) -> str:
        return f"({self.written}\n)" if "--" in self.written else f"({self.written})"


@dataclass(frozen=True)
class Expressions:
    derive: dict[str, Expression]
    where: Expression | None
    exclude: dict[str, Expression]

    @property
    def all(self) -> list[Expression]:
        return [*self.derive.values(), *filter(None, [self.where]), *self.exclude.values()]

    def inputs(self) -> set[str]:
        """The names that are read before derive has made them, and so must come from the files."""
        needed: set[str] = set()
        made: set[str] = set()
        for name, expression in self.derive.items():
            needed |= expression.columns - made
            made.add(name)
        return needed.union(*(expression.columns - made for expression in self.all[len(self.derive) :]))


def parse_expressions(problems: Problems, source: Source) -> Expressions:
    """All of a source's SQL. An expression that cannot be parsed is noted as an error, and NULL stands in for it."""

    def parsed(key: str, written: str) -> Expression:
        with problems.noting_errors():
            return expression(f"{problems.section} {key}", written)
        return Expression(key, "NULL", frozenset())

    return Expressions(
        {name.lower(): parsed(f"derive.{name}", written) for name, written in source.derive.items()},
        parsed("where", source.where) if source.where and source.where.strip() else None,
        {reason: parsed(f'exclude."{reason}"', written) for reason, written in source.exclude.items()},
    )


def expression(place: str, written: str) -> Expression:
    written = written.strip().removesuffix(";")
    tree = parse_expression(written, place)
    if tree.find(exp.Table):
        raise ProjectError(f"{place} can read only the source's own columns. Join tables in an analysis's input.")
    columns = frozenset(column.name.lower() for column in tree.find_all(exp.Column))
    strings = frozenset(literal.name for literal in tree.find_all(exp.Literal) if literal.is_string)
    as_text = frozenset(column.name.lower() for column in tree.find_all(exp.Column) if _needs_text(column))
    spans = (column.find_ancestor(exp.Coalesce) or column for column in tree.find_all(exp.Column))
    choices = frozenset(frozenset(column.name.lower() for column in span.find_all(exp.Column)) for span in spans)
    return Expression(place, written, columns, strings, frozenset(padded_numbers(tree)), as_text, choices)


def _needs_text(column: exp.Column) -> bool:
    """Whether anything is done to it that was not seen to work on a date as it does on the date's text."""
    use = column.parent
    if isinstance(use, exp.Anonymous):
        return not use.name.lower().startswith("date")
    if isinstance(use, exp.Cast):
        return not use.to.is_type(*exp.DataType.TEMPORAL_TYPES)
    if isinstance(use, (*COMPARISONS, exp.Between, exp.In)):
        strings = (other.name for other in use.iter_expressions() if other.is_string)
        return not all(re.fullmatch(r"\d{4}-\d\d-\d\d", string) for string in strings)
    return use is not None and not isinstance(use, DATE_USES)
