"""A project's own SQL files, built as views in the schema project."""

from collections.abc import Callable, Collection

from duckdb import DuckDBPyConnection
from sqlglot import exp

from fishhouse.common.quoting import Relation, identifier
from fishhouse.etl.steps import binding
from fishhouse.etl.steps.files import opening_comment
from fishhouse.etl.steps.shadowing import without_shadowed
from fishhouse.etl.warehouse.catalog import column_comments, column_types, comment
from fishhouse.etl.warehouse.recording import Made, create_step, record_steps

# Finds the relation that a name means. Its second argument is the place to blame if there is none.
Locate = Callable[[Relation, str], Relation]


def relations_in(sql: str, place: str, sources: Collection[str], views: Collection[str]) -> set[Relation]:
    """The relations that a SELECT reads. A bare name is a source's, a project view's, or else in main."""
    named = {name.lower(): ("project", name) for name in views} | {name.lower(): ("staging", name) for name in sources}
    read = binding.tables_read(binding.parse_select(sql, place))
    return {(schema, name) if schema else named.get(name.lower(), ("main", name)) for schema, name in read}


def bound_query(name: str, sql: str, locate: Locate) -> exp.Query:
    """The SELECT of sql/NAME.sql, with each name pointed at its relation."""
    place = f"sql/{name}.sql"
    tree = binding.parse_select(sql, place)
    binding.refuse_outside_reads(tree, place)
    return binding.point_tables(tree, lambda relation: locate(relation, place))


def build_view(db: DuckDBPyConnection, name: str, sql: str, locate: Locate) -> None:
    """Create project.NAME. Its opening comment describes it, and columns that it passes on keep their meanings."""
    query, view, origin = bound_query(name, sql, locate), identifier("project", name), f"Defined in sql/{name}.sql"
    db.execute("CREATE SCHEMA IF NOT EXISTS project")
    create_step(db, "project", made := Made.of(name, without_shadowed(db, query)))
    record_steps(db, "project", [made])
    db.execute(f"SELECT max(hash(COLUMNS(*))) FROM {view}").fetchall()  # a cast that fails shows only when it runs
    meanings: dict[str, str] = {}
    for parent in sorted(binding.tables_read(query)):
        meanings |= column_comments(db, *parent)
    computed = {alias.alias for alias in query.find_all(exp.Alias)}
    passed_on = {column: meaning for column, meaning in meanings.items() if column not in computed}
    docs = {column: passed_on.get(column, origin) for column in column_types(db, f"FROM {view}")}
    comment(db, "project", name, opening_comment(sql.lstrip()) or origin, docs, view=True)
