"""The SQL that a user writes under derive, where and exclude: checked to be one expression, and taken apart."""

from dataclasses import dataclass

from sqlglot import exp

from fishhouse.common.errors import ProjectError
from fishhouse.etl.sources.faults import Problems
from fishhouse.etl.sources.source import Source
from fishhouse.etl.steps.binding import padded_numbers, parse_expression


@dataclass(frozen=True)
class Expression:
    place: str  # such as "[sources.logbook] derive.zone"
    written: str
    columns: frozenset[str]  # the names that it reads, in lower case
    strings: frozenset[str] = frozenset()
    padded: frozenset[tuple[str, str]] = frozenset()  # each column that is compared with the likes of '021'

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
            return _parse(f"{problems.section} {key}", written)
        return Expression(key, "NULL", frozenset())

    return Expressions(
        {name.lower(): parsed(f"derive.{name}", written) for name, written in source.derive.items()},
        parsed("where", source.where) if source.where and source.where.strip() else None,
        {reason: parsed(f'exclude."{reason}"', written) for reason, written in source.exclude.items()},
    )


def _parse(place: str, written: str) -> Expression:
    written = written.strip().removesuffix(";")
    tree = parse_expression(written, place)
    if tree.find(exp.Table):
        raise ProjectError(f"{place} can read only the source's own columns. Join tables in an analysis's input.")
    columns = frozenset(column.name.lower() for column in tree.find_all(exp.Column))
    strings = frozenset(literal.name for literal in tree.find_all(exp.Literal) if literal.is_string)
    return Expression(place, written, columns, strings, frozenset(padded_numbers(tree)))
