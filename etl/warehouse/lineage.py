"""Where a table or a column comes from, step by step back to the files."""

from collections.abc import Iterator
from typing import NamedTuple

from duckdb import DuckDBPyConnection
from sqlglot import exp
from sqlglot.errors import SqlglotError
from sqlglot.lineage import lineage

from fishhouse.common.errors import ProjectError
from fishhouse.common.quoting import Relation, text
from fishhouse.etl.steps import binding
from fishhouse.etl.warehouse.ancestry import Ancestry
from fishhouse.etl.warehouse.user_tables import view_query

LONGEST_FORMULA = 110


class Node(NamedTuple):
    """A relation, or one column of it."""

    schema: str
    table: str
    column: str | None = None

    def __str__(self) -> str:
        return ".".join(part for part in self if part is not None)


class Lineage:
    def __init__(self, db: DuckDBPyConnection) -> None:
        self.db = db
        self.columns: dict[Relation, list[str]] = {}
        for schema, table, column in db.execute(
            "SELECT schema_name, table_name, column_name FROM duckdb_columns() "
            "WHERE database_name = current_database() AND NOT internal ORDER BY column_index"
        ).fetchall():
            self.columns.setdefault((schema, table), []).append(column)
        self._spelling = {(schema.lower(), table.lower()): (schema, table) for schema, table in self.columns}
        self._parents = Ancestry(db).recorded
        steps = db.execute("SELECT schema_name, table_name, query FROM meta.steps").fetchall()
        self._queries = {(schema, table): query for schema, table, query in steps}

    def lines(self, node: Node, depth: int = 0, seen: set[Node] | None = None) -> Iterator[str]:
        """An indented tree: under each line, what it is made from. No branch is spelled out twice."""
        seen, indent = set() if seen is None else seen, "  " * depth
        if node in seen:
            yield f"{indent}{node} (see above)"
            return
        seen.add(node)
        note, parents = self._origin(node)
        yield f"{indent}{node}{note}"
        if node.schema == "raw":
            yield from (f"{indent}  {file}" for file in self._files(node.table))
        for parent in parents:
            yield from self.lines(parent, depth + 1, seen)

    def _origin(self, node: Node) -> tuple[str, list[Node]]:
        """How a node is made, and from what."""
        relation = node.schema, node.table
        query = self._queries.get(relation) or view_query(self.db, *relation)
        read = self._parents.get(relation) or self._read_by(query)
        parents = sorted({self._spelled(*parent) for parent in read} & self.columns.keys())
        whole = [Node(*parent) for parent in parents]
        if query is None:
            return " (computed in Python from)" if parents else " (your own table)" * (node.schema == "main"), whole
        if node.column is None:
            return "", whole
        try:
            formula, columns = self._trace(node.column, query, parents)
        except SqlglotError:
            return "", whole
        # A count of rows, or a constant, reads no column. It still depends on which rows there are.
        return f" = {formula}" if formula else "", columns or whole

    def _read_by(self, query: str | None) -> set[Relation]:
        try:
            return binding.tables_read(binding.parse_select(query, "")) if query else set()
        except ProjectError:
            return set()

    def _trace(self, column: str, query: str, parents: list[Relation]) -> tuple[str, list[Node]]:
        """The outermost formula behind a column of a query, and the columns that go into it."""
        known: dict[str, dict[str, dict[str, str]]] = {}
        for schema, table in parents:
            known.setdefault(schema, {})[table] = dict.fromkeys(self.columns[schema, table], "UNKNOWN")
        formula, found = "", set()
        for step in lineage(exp.column(column, quoted=True), query, schema=known, dialect="duckdb").walk():
            value = step.expression.unalias()
            if isinstance(value, exp.Table):
                found |= self._columns_named(self._spelled(value.db, value.name), step.name)
            elif not formula and not isinstance(value, exp.Column | exp.Query | exp.Star | exp.Placeholder):
                formula = _short(value)
        return formula, sorted(found)

    def _columns_named(self, relation: Relation, qualified: str) -> set[Node]:
        name = exp.to_column(qualified, dialect="duckdb").name.lower()
        return {Node(*relation, column) for column in self.columns.get(relation, []) if column.lower() == name}

    def _spelled(self, schema: str, table: str) -> Relation:
        return self._spelling.get((schema.lower() or "main", table.lower()), (schema, table))

    def _files(self, source: str) -> list[str]:
        found = self.db.execute(
            f"SELECT file, rows, sha256 FROM meta.files WHERE source = {text(source)} ORDER BY file"
        )
        return [f"{file} ({rows:,} rows, SHA-256 {sha256[:12]})" for file, rows, sha256 in found.fetchall()]


def _short(value: exp.Expr) -> str:
    value = value.copy()
    for column in value.find_all(exp.Column):
        column.set("table", None)
    formula = " ".join(value.sql("duckdb", comments=False).split())
    return formula if len(formula) <= LONGEST_FORMULA else formula[: LONGEST_FORMULA - 3] + "..."
