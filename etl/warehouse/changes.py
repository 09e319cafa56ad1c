"""What a refresh changed: files, rows by year, and estimates. It is recorded in meta while the refresh runs."""

import json
from collections.abc import Collection, Mapping, Sequence
from importlib import resources

import duckdb
from duckdb import DuckDBPyConnection

from fishhouse.common.quoting import identifier, text
from fishhouse.etl.kinds import KINDS
from fishhouse.etl.warehouse import meta
from fishhouse.etl.warehouse.catalog import column_types, relations
from fishhouse.etl.warehouse.estimates import estimates_query
from fishhouse.etl.warehouse.ledger import Thing

_PARENTS = {"trip_catch": ("trips", "trip_id"), "tow_catch": ("tows", "tow_id")}
_NO_ROWS = "SELECT NULL::INTEGER AS year, NULL::UBIGINT AS id, NULL::UBIGINT AS content WHERE false"


class ChangeRecorder:
    """Call remember before old sources are dropped, and compare once everything is built again."""

    def __init__(self, db: DuckDBPyConnection, run: int) -> None:
        self.db, self.run = db, run
        self._old_rows: dict[str, str] = {}

    def note(self, thing: Thing, change: str, reason: str) -> None:
        meta.record(self.db, "changes", [(self.run, *thing, change, reason)])

    def remember(self, sources: Collection[str]) -> None:
        self.db.execute("CREATE TEMP TABLE _old_files AS SELECT source, file, sha256, rows FROM meta.files")
        for number, name in enumerate(sources):
            try:
                self.db.execute(f"CREATE TEMP TABLE _old_rows_{number} AS {self._rows(name)}")
            except (duckdb.CatalogException, duckdb.BinderException):
                continue  # somebody dropped or altered it, which is why it is loaded again
            self._old_rows[name] = f"_old_rows_{number}"

    def keep_only(self, analyses: Collection[str], sources: Collection[str]) -> None:
        """Forget the past of things that have left the project."""
        tables = {"estimates": analyses, "estimate_changes": analyses, "file_changes": sources, "row_changes": sources}
        for table, names in tables.items():
            column = "analysis" if "estimate" in table else "source"
            self.db.execute(f"DELETE FROM meta.{table} WHERE {column} NOT IN ({', '.join(map(text, ['', *names]))})")

    def compare(self, sources: Collection[str], analyses: Mapping[str, Sequence[str]]) -> None:
        """`analyses` gives the tables that hold each one's headline estimates."""
        for name in dict.fromkeys([*sources, *self._old_rows]):
            old, new = (f"FROM {files} WHERE source = {text(name)}" for files in ("_old_files", "meta.files"))
            self._record("file_changes", "source", name, old, new)
        for name, old in self._old_rows.items():
            self._record(
                "row_changes", "source", name, f"FROM {old}", self._rows(name) if name in sources else _NO_ROWS
            )
            self.db.execute(f"DROP TABLE {old}")
        self.db.execute("DROP TABLE _old_files")
        for name, tables in analyses.items():
            self._compare_estimates(name, tables)

    def _compare_estimates(self, analysis: str, tables: Sequence[str]) -> None:
        old = f"FROM meta.estimates WHERE analysis = {text(analysis)}"
        self.db.execute(f"CREATE TEMP TABLE _estimates AS {estimates_query(self.db, analysis, tables)}")
        if self.db.execute(f"SELECT 1 {old} LIMIT 1").fetchall():
            self._record("estimate_changes", "analysis", analysis, old, "FROM _estimates")
        self.db.execute(
            f"DELETE {old}; INSERT INTO meta.estimates SELECT {text(analysis)}, * FROM _estimates ORDER BY ALL;"
            "DROP TABLE _estimates"
        )

    def _record(self, table: str, column: str, name: str, old: str, new: str) -> None:
        """Run sql/changes/TABLE.sql. What it finds replaces the thing's earlier changes."""
        query = resources.files("fishhouse.sql").joinpath("changes", f"{table}.sql").read_text(encoding="utf-8")
        [(found,)] = self.db.execute(
            f"INSERT INTO meta.{table} WITH earlier AS ({old}), latest AS ({new}) "
            f"SELECT {self.run}, {text(name)}, * FROM ({query})"
        ).fetchall()
        if found:
            self.db.execute(f"DELETE FROM meta.{table} WHERE {column} = {text(name)} AND run < {self.run}")

    def _rows(self, source: str) -> str:
        """A query for the year of each staging row, with hashes of its id and of its values."""
        staging, kinds = identifier("staging", source), self._kinds()
        columns = column_types(self.db, f"FROM {staging}")
        columns = {name: type_ for name, type_ in columns.items() if not name.startswith("_")}
        content = f"hash({', '.join(_comparable(name, columns[name]) for name in sorted(columns))})"
        key = [name for name in KINDS[kinds[source]].key if name in columns] if kinds.get(source) in KINDS else []
        row_id = f"hash({', '.join(f's.{identifier(name)}' for name in key)})" if key else content
        year, join = "TRY_CAST(s.year AS INTEGER)" if "year" in columns else "NULL::INTEGER", ""
        parent_kind, parent_id = _PARENTS.get(kinds.get(source, ""), (None, None))
        if "year" not in columns and (parents := [name for name in kinds if kinds[name] == parent_kind]):
            listed = " UNION ALL ".join(f"SELECT {parent_id}, year FROM {identifier('staging', p)}" for p in parents)
            years = f"SELECT {parent_id}, min(year) AS year FROM ({listed}) GROUP BY ALL HAVING min(year) = max(year)"
            year, join = "parent.year", f"LEFT JOIN ({years}) AS parent ON s.{parent_id} = parent.{parent_id}"
        return f"SELECT {year} AS year, {row_id} AS id, {content} AS content FROM {staging} AS s {join}"

    def _kinds(self) -> dict[str, str]:
        present = {name for schema, name in relations(self.db) if schema == "staging"}
        found = self.db.execute("SELECT name, settings FROM meta.settings WHERE kind = 'source'").fetchall()
        return {name: json.loads(settings)["kind"] for name, settings in found if name in present}


def _comparable(column: str, type_: str) -> str:
    """A number must hash alike when its column changes type, and when it is a sum taken in another order."""
    value = f"s.{identifier(column)}"
    return f"round(CAST({value} AS DOUBLE), 9)" if type_ in ("INTEGER", "BIGINT", "DOUBLE") else value
