"""Creating a view or table from a bound query, so that the warehouse knows where it came from."""

from collections.abc import Collection
from typing import NamedTuple

from duckdb import DuckDBPyConnection
from sqlglot import exp

from fishhouse.common.quoting import Relation, identifier, text
from fishhouse.etl.steps.binding import tables_read, to_sql
from fishhouse.etl.warehouse import meta


class Made(NamedTuple):
    """A relation, what it reads, and its query unless Python wrote it."""

    name: str
    parents: Collection[Relation]
    sql: str | None = None

    @classmethod
    def of(cls, name: str, query: exp.Expr) -> "Made":
        """From a bound query, which is used up."""
        return cls(name, sorted(tables_read(query)), to_sql(query, copy=False))


def create_step(db: DuckDBPyConnection, schema: str, made: Made, *, stored: bool = False) -> None:
    """Create a view or table, which the caller then records."""
    db.execute(f"CREATE {'TABLE' if stored else 'VIEW'} {identifier(schema, made.name)} AS {made.sql}")


def record_steps(db: DuckDBPyConnection, schema: str, steps: Collection[Made]) -> None:
    meta.record(db, "steps", [(schema, step.name, step.sql) for step in steps if step.sql])
    meta.record(db, "lineage", [(schema, step.name, *parent) for step in steps for parent in step.parents])


def recorded_query(db: DuckDBPyConnection, schema: str, name: str) -> str | None:
    """The SELECT that a step or a project's view was made with."""
    query = f"SELECT query FROM meta.steps WHERE schema_name = {text(schema)} AND table_name = {text(name)}"
    return next((found for (found,) in db.execute(query).fetchall()), None)
