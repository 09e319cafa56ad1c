"""What each table and view was made from."""

from collections.abc import Collection, Iterable

from duckdb import DuckDBPyConnection

from fishhouse.common.quoting import Relation, folded
from fishhouse.etl.steps.binding import parse_select, tables_read
from fishhouse.etl.warehouse.user_tables import view_query


class Ancestry:
    """Follows meta.lineage and, since that has no record of the user's own views, their SQL."""

    def __init__(self, db: DuckDBPyConnection) -> None:
        self._db = db
        self.recorded: dict[Relation, set[Relation]] = {}
        self._spelling: dict[Relation, Relation] = {}
        query = "SELECT schema_name, table_name, parent_schema, parent_table FROM meta.lineage"
        for row in db.execute(query).fetchall():
            relation, parent = row[:2], row[2:]
            self.recorded.setdefault(relation, set()).add(parent)
            self._spelling |= {folded(relation): relation, folded(parent): parent}
        self._our_schemas = {"raw", *(schema for schema, _ in self.recorded)}

    def relations_of(self, schema: str) -> list[Relation]:
        """Those in one of our schemas that read any other."""
        return [relation for relation in self.recorded if relation[0] == schema]

    def parents(self, relation: Relation) -> set[Relation]:
        """The relations that a table or view reads directly."""
        if relation[0] in self._our_schemas:
            return self.recorded.get(relation, set())
        query = view_query(self._db, *relation)
        return set(map(self._spelled, tables_read(parse_select(query, "A view")))) if query else set()

    def ancestors(self, relations: Iterable[Relation], not_through: Collection[str] = ()) -> set[Relation]:
        """The relations themselves and all that they read, directly or not, but nothing behind some schemas."""
        found, pending = set(), list(map(self._spelled, relations))
        while pending:
            if (relation := pending.pop()) not in found:
                found.add(relation)
                pending += () if relation[0] in not_through else self.parents(relation)
        return found

    def sources_behind(self, schema: str) -> list[str]:
        """The names of the sources that anything in a schema rests on, through other analyses and views too."""
        behind = self.ancestors(self.relations_of(schema))
        return sorted({name for parent_schema, name in behind if parent_schema in ("staging", "raw")})

    def _spelled(self, relation: Relation) -> Relation:
        return self._spelling.get(folded(relation), folded(relation))
