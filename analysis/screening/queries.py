"""Runs the SQL files of sql/screening on an analysis's inputs."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import pandas as pd
from sqlglot import exp

from fishhouse.analysis.engine.dictionary import sql_folder
from fishhouse.analysis.engine.run import Run
from fishhouse.common.quoting import identifier
from fishhouse.etl.steps import binding
from fishhouse.etl.steps.files import read_steps


@dataclass
class Queries:
    """What the blanks of the files stand for. A table is one of the analysis's, by name, or any table or SELECT."""

    run: Run
    tables: dict[str, str | exp.Expr] = field(default_factory=dict)
    values: dict[str, Any] = field(default_factory=dict)
    columns: Mapping[str, Sequence[str]] = field(default_factory=dict)

    def query(self, name: str) -> exp.Query:
        tree = read_steps(sql_folder("screening"))[name].tree.copy()
        for table in binding.named_tables(tree):
            if not table.db:
                table.replace(self.table(table.name))
        bound = binding.bind(tree, self.values, {"by_columns": self.run.by, **self.columns})
        assert isinstance(bound, exp.Query)
        return bound

    def table(self, name: str) -> exp.Expr:
        meant = self.tables[name]
        if isinstance(meant, exp.Query):
            return meant.subquery(name)
        return exp.alias_(relation(self.run, meant) if isinstance(meant, str) else meant, name, table=True)

    def sql(self, name: str) -> str:
        return binding.to_sql(self.query(name), copy=False)

    def frame(self, name: str) -> pd.DataFrame:
        return self.run.db.execute(f"FROM ({self.sql(name)}) ORDER BY ALL").df()

    def rows(self, name: str) -> list[dict[str, Any]]:
        found = self.run.db.execute(f"FROM ({self.sql(name)}) ORDER BY ALL")
        names = [column for column, *_ in found.description]
        return [dict(zip(names, row, strict=True)) for row in found.fetchall()]

    def hold(self, name: str) -> None:
        """Work a file's rows out once, for the files that read it. They last until `holding` ends."""
        self.run.db.execute(f"CREATE OR REPLACE TEMP TABLE {_held(name).sql()} AS {self.sql(name)}")
        self.tables[name] = _held(name)

    @contextmanager
    def holding(self) -> Iterator[None]:
        yield
        for name in [name for name, table in self.tables.items() if table == _held(name)]:
            self.run.db.execute(f"DROP TABLE {_held(name).sql()}")


def _held(name: str) -> exp.Table:
    return exp.table_(f"fishhouse_{name}", db="temp")


def ask(run: Run, name: str, tables: dict[str, str | exp.Expr], /, **values: Any) -> list[dict[str, Any]]:
    """The rows of one file."""
    return Queries(run, tables, values).rows(name)


def relation(run: Run, name: str) -> exp.Table:
    return exp.table_(name, db=run.name, quoted=True)


def sources_of(run: Run, setting: str) -> list[str]:
    return [name for schema, name in run.behind[setting] if schema == "staging"]


def rows_in_years(run: Run, name: str, years: Sequence[int]) -> str:
    """Evidence: a SELECT of a step's rows in some years."""
    return f"SELECT * FROM {identifier(run.name, name)} WHERE year IN ({', '.join(str(int(y)) for y in years)})"
