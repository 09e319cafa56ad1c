"""One analysis being built: a method's handle on its settings, its SQL steps and its schema."""

import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias, TypeVar

import numpy as np
import pandas as pd
from duckdb import DuckDBPyConnection
from sqlglot import exp

from fishhouse.analysis.engine.dictionary import Written, dictionary, sql_folder
from fishhouse.analysis.engine.groups import Group, split
from fishhouse.analysis.engine.settings import Input, MethodSettings, SpeciesSettings
from fishhouse.common.errors import DataError, ProjectError, suggest
from fishhouse.common.findings import Findings
from fishhouse.common.quoting import Relation, identifier
from fishhouse.etl.kinds import COLUMNS, KINDS, Kind
from fishhouse.etl.steps import binding
from fishhouse.etl.steps.files import Step, build_order, read_steps
from fishhouse.etl.warehouse import catalog
from fishhouse.etl.warehouse.ancestry import Ancestry
from fishhouse.etl.warehouse.recording import Made, create_step, record_steps

Rows: TypeAlias = pd.DataFrame | Sequence[Mapping[str, Any]]
T = TypeVar("T")


class _Built(NamedTuple):
    doc: str
    is_view: bool
    meanings: Mapping[str, str]  # of the inputs' columns, as known when it was built


def bound_step(step: Step, schema: str, values: Mapping[str, Any], columns: Mapping[str, Sequence[str]]) -> Made:
    query = binding.point_tables(step.tree, lambda relation: (schema, relation[1]))
    return Made.of(step.name, binding.bind(query, values, columns))


class Run:
    """Reading a step builds it, after all that it reads. What is still unbuilt at the end is built then.

    Steps see each setting as `$name` and the `by` columns as `by_columns`; `bind` and `bind_columns` add more.
    `input_fish_columns`, and so on for each input, stands for all of that input's columns.
    """

    def __init__(self, db: DuckDBPyConnection, name: str, settings: MethodSettings) -> None:
        self.db, self.name, self.settings, self.by = db, name, settings, settings.groups
        self.species = settings.species if isinstance(settings, SpeciesSettings) else None
        self.steps = read_steps(sql_folder(settings.method))
        self.dictionary = dictionary(settings.method)
        self.excluded: list[tuple[str, str, int]] = []
        self.ancestry = Ancestry(db)  # of all but this analysis, which is recorded when it is whole
        self.made: dict[str, Made] = {}
        self.behind: dict[str, list[Relation]] = {}  # what each input reads, through views but not other analyses
        self.findings = Findings(f"analysis {name}", settings.accept)
        self.find = self.findings.add
        self._values: dict[str, Any] = dict(settings)
        self._column_lists: dict[str, Sequence[str]] = {"by_columns": self.by}
        self._built: dict[str, _Built] = {}
        self._types: dict[str, dict[str, str]] = {}
        self._levels: dict[str, list[str]] = {}
        self._worked_out: dict[Callable[[Run], Any], Any] = {}
        self._meanings: dict[str, str] = {}

    def bind(self, **values: object) -> None:
        self._values |= values

    def value(self, name: str) -> Any:
        """What steps see as `$name`, or None."""
        return self._values.get(name)

    def once(self, work: Callable[["Run"], T]) -> T:
        """The result of `work(run)`, for the checks that share it."""
        if work not in self._worked_out:
            self._worked_out[work] = work(self)
        return self._worked_out[work]

    def kinds(self) -> dict[str, Kind]:
        """The kind of each input that was given, by its setting."""
        found = {
            setting: self.value(f"{setting}_kind") if isinstance(given, Input) else next(iter(given.values())).kind
            for setting, given in self.settings.inputs().items()
            if given
        }
        return {setting: KINDS[kind] for setting, kind in found.items() if kind}

    def bind_columns(self, **lists: Sequence[str]) -> None:
        self._column_lists |= lists

    def frame(self, name: str) -> pd.DataFrame:
        """A step's rows, sorted by its columns from the left, so that no fit depends on the order of a file."""
        return self.db.execute(f"SELECT * FROM {self.relation(name)} ORDER BY ALL").df()

    def rows(self, name: str) -> list[dict[str, Any]]:
        """A small step's rows, sorted like `frame`, with None for NULL."""
        found = self.db.execute(f"SELECT * FROM {self.relation(name)} ORDER BY ALL")
        names = [column for column, *_ in found.description]
        return [dict(zip(names, row, strict=True)) for row in found.fetchall()]

    def groups(self, name: str) -> Iterator[tuple[Group, pd.DataFrame]]:
        """A step's rows, one `by` group at a time."""
        return split(self.frame(name), self.by)

    def relation(self, name: str) -> str:
        """The quoted name of a step, which is built if it was not yet."""
        for needed in [] if name in self._built else build_order([name], self.steps):
            if needed in self._built:
                continue
            if needed not in self.steps:
                raise LookupError(f"{name} reads {needed}, which {self.settings.method} has not written yet")
            step = self.steps[needed]
            self._create(bound_step(step, self.name, self._values, self._column_lists), step.doc, stored=step.stored)
        return identifier(self.name, name)

    def columns(self, name: str) -> dict[str, str]:
        """The columns of a step or input view, with their types."""
        if name not in self._types:
            self._types[name] = catalog.column_types(self.db, self.relation(name))
        return self._types[name]

    def has_values(self, name: str, column: str) -> bool:
        """Whether any row has a value: an optional column that the file lacks is there, but all NULL."""
        query = f"SELECT 1 FROM {self.relation(name)} WHERE {identifier(column)} IS NOT NULL LIMIT 1"
        return column in self.columns(name) and bool(self.db.execute(query).fetchall())

    def levels(self, name: str, column: str, where: exp.Expr | None = None) -> list[str]:
        """The values that a column takes, as text and in order, blanks aside."""
        values = f"SELECT DISTINCT CAST({identifier(column)} AS VARCHAR) AS v FROM {self.relation(name)}"
        values += f" WHERE {binding.to_sql(where)}" if where else ""
        if values not in self._levels:
            found = self.db.execute(f"FROM ({values}) WHERE v NOT NULL ORDER BY v")
            self._levels[values] = [v for (v,) in found.fetchall()]
        return list(self._levels[values])

    def require_value(self, setting: str, column: str, value: str) -> None:
        """Stop if a value, such as the species, occurs nowhere in an input: that is likelier a slip than a zero."""
        if value not in (known := self.levels(f"given_{setting}", column)):
            raise DataError(f'The {column} "{value}" never occurs in the input {setting}. {suggest(value, known)}')

    def refuse_own_names(self, groups: Sequence[str], tables: Iterable[Written]) -> None:
        """Stop if a group's column would take the place of a result column of the same name."""
        own = {column for table in tables for column in table.columns} - {"year"}
        if clashes := sorted(own.intersection(groups)):
            raise ProjectError(
                f'The results have a column "{clashes[0]}" of their own, so they cannot be grouped by one. '
                "Give yours another name under the source's derive key, and use that."
            )

    def require_rows(self, name: str, setting: str) -> None:
        """Stop, saying what became of an input's rows, if the step that should hold the usable ones is empty."""
        if not self.db.execute(f"SELECT 1 FROM {self.relation(name)} LIMIT 1").fetchall():
            self.excluded = self.exclusions()
            raise DataError(f"No row of the input {setting} can be used. {self.explain_exclusions(setting)}")

    def exclusions(self) -> list[tuple[str, str, int]]:
        """What was left out before the method saw it, then what its step `excluded` counts, if that can be built."""
        waiting = set(build_order(["excluded"], self.steps)) - set(self.steps) - set(self._built)
        own = [] if waiting else self.rows("excluded")
        return [*self.excluded, *((row["input"], row["reason"], row["n"]) for row in own if row["n"])]

    def explain_exclusions(self, setting: str) -> str:
        reasons = "; ".join(f"{n:,} {reason}" for input_, reason, n in self.excluded if input_ == setting)
        return f"Left out: {reasons}. Check those columns and settings." if reasons else "Check its files and filters."

    def random(self, *key: object) -> np.random.Generator:
        """A generator that depends only on `seed` and the key, so one group's draws do not move another's."""
        return np.random.default_rng([self._values["seed"], zlib.crc32("|".join(map(str, key)).encode())])

    def write(self, name: str, rows: Rows) -> None:
        """Store a table that dictionary.toml declares. NaN and infinity are stored as NULL."""
        declared = self.dictionary.written[name]
        leading = [column for listed in declared.leading for column in self._column_lists[listed]]
        types = {column: self.type_of(column) for column in leading} | declared.columns
        table = identifier(self.name, name)
        self.db.execute(f"CREATE TABLE {table} ({', '.join(f'{identifier(c)} {t}' for c, t in types.items())})")
        if len(rows):
            frame = rows[list(types)] if isinstance(rows, pd.DataFrame) else pd.DataFrame(rows, columns=list(types))
            self.db.register("written_rows", frame.replace([np.inf, -np.inf], np.nan))
            self.db.execute(f"INSERT INTO {table} FROM written_rows")
            self.db.unregister("written_rows")
        self._types[name] = types
        self._register(Made(name, [(self.name, parent) for parent in declared.reads]), declared.doc, view=False)

    def finish(self) -> None:
        """Build whatever the method did not ask for. A declared table that it did not write is empty."""
        for name in sorted(self.dictionary.written.keys() - self._built.keys() - {"exclusions", "warnings"}):
            self.write(name, [])
        for name in self.steps:
            self.relation(name)

    def keep(self, name: str, query: exp.Expr, doc: str, meanings: Mapping[str, str], reads: Iterable[str]) -> None:
        """Store the rows of a query that reads temporary tables, which were made from the steps in `reads`."""
        self.db.execute(f"CREATE TABLE {identifier(self.name, name)} AS {binding.to_sql(query)}")
        self._meanings |= meanings
        self._register(Made(name, [(self.name, parent) for parent in reads]), doc, view=False)

    def create(self, name: str, query: exp.Expr, doc: str) -> None:
        """Create a view in the analysis's schema."""
        self._create(Made.of(name, query.copy()), doc, stored=False)

    def document(self) -> None:
        """Record each relation and say what it means. Columns that it passes on keep their comments."""
        record_steps(self.db, self.name, self.made.values())
        columns = catalog.columns_in(self.db, self.name)
        for name, built in self._built.items():
            meanings = {column: self._meaning(name, column) for column in columns[name]}
            known = {column: meaning for column, meaning in meanings.items() if meaning}
            catalog.comment(self.db, self.name, name, built.doc, known, view=built.is_view)

    def describe(self, query: exp.Expr) -> dict[str, str]:
        return catalog.column_types(self.db, binding.to_sql(query))

    def type_of(self, column: str) -> str:
        """The type of a user's column, as the first relation built with it has it."""
        return next((types[column] for types in map(self.columns, self._built) if column in types), "VARCHAR")

    def _create(self, made: Made, doc: str, *, stored: bool) -> None:
        create_step(self.db, self.name, made, stored=stored)
        for schema, table in made.parents:
            if schema != self.name:
                self._meanings = catalog.column_comments(self.db, schema, table) | self._meanings
        self._register(made, doc, view=not stored)

    def _register(self, made: Made, doc: str, *, view: bool) -> None:
        name = made.name
        self.made[name] = made
        self._built[name] = _Built(doc, view, dict(self._meanings))
        if name.startswith("input_"):
            self._column_lists[f"{name}_columns"] = list(self.columns(name))
        for column in self.columns(name) if self._is_input(name) else ():
            self._meanings.setdefault(column, self._meaning(name, column))

    def _is_input(self, name: str) -> bool:
        return name not in self.steps and name not in self.dictionary.written

    def _meaning(self, table: str, column: str) -> str:
        is_input = self._is_input(table)
        own = None if is_input or column in self.by else self.dictionary.meaning(table, column)
        usual = COLUMNS[column].doc if column in COLUMNS else f"The column {column} of the input" if is_input else ""
        return own or self._built[table].meanings.get(column) or usual
