"""Creating a view or table from a bound query, so that the warehouse knows where it came from."""

from duckdb import DuckDBPyConnection
from sqlglot import exp

from fishhouse.common.quoting import identifier
from fishhouse.etl.steps.binding import tables_read, to_sql
from fishhouse.etl.warehouse import meta


def create_step(db: DuckDBPyConnection, schema: str, name: str, query: exp.Expr, *, stored: bool = False) -> None:
    """Create a view (or table) from a bound query, and record the query and what it reads."""
    sql = to_sql(query)
    db.execute(f"CREATE {'TABLE' if stored else 'VIEW'} {identifier(schema, name)} AS {sql}")
    meta.record(db, "steps", [(schema, name, sql)])
    meta.record(db, "lineage", [(schema, name, *parent) for parent in sorted(tables_read(query))])
