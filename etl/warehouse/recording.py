"""Creating a view or table from a bound query, so that the warehouse knows where it came from."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from duckdb import DuckDBPyConnection
from sqlglot import exp

from fishhouse.common.quoting import Relation, identifier
from fishhouse.etl.steps.binding import tables_read, to_sql
from fishhouse.etl.warehouse import meta


class Made(NamedTuple):
    """A relation, what it reads, and its query unless Python wrote it."""

    name: str
    parents: Collection[Relation]
    sql: str | None = None


def create_step(db: DuckDBPyConnection, schema: str, name: str, query: exp.Expr, *, stored: bool = False) -> Made:
    """Create a view (or table) from a bound query, which is used up. The caller records what it returns."""
    made = Made(name, sorted(tables_read(query)), to_sql(query, copy=False))
    db.execute(f"CREATE {'TABLE' if stored else 'VIEW'} {identifier(schema, name)} AS {made.sql}")
    return made


def record_steps(db: DuckDBPyConnection, schema: str, steps: Sequence[Made]) -> None:
    meta.record(db, "steps", [(schema, step.name, step.sql) for step in steps if step.sql])
    meta.record(db, "lineage", [(schema, step.name, *parent) for step in steps for parent in step.parents])
