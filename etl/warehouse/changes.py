"""What a refresh changed: files, rows by year, and estimates. It is recorded in meta while the refresh runs."""

from collections.abc import Collection, Sequence

import duckdb
from duckdb import DuckDBPyConnection

from fishhouse.common.quoting import text
from fishhouse.etl.warehouse import meta
from fishhouse.etl.warehouse.estimates import changes_query, estimates_query, has_repeats
from fishhouse.etl.warehouse.ledger import Thing
from fishhouse.etl.warehouse.rows import Counts, columns_of, count_by_year, hashed_rows

_NO_ROWS = "SELECT NULL::INTEGER AS year, NULL::UBIGINT AS id, NULL::UBIGINT AS content WHERE false"


class ChangeRecorder:
    """Call remember before old sources are dropped, and compare the sources and the estimates as they are built."""

    def __init__(self, db: DuckDBPyConnection, run: int) -> None:
        self.db, self.run = db, run
        self._old_rows: dict[str, str] = {}
        self._old_columns: dict[str, list[str]] = {}

    def note(self, thing: Thing, change: str, reason: str) -> None:
        meta.record(self.db, "changes", [(self.run, *thing, change, reason)])

    def remember(self, sources: Collection[str]) -> None:
        self.db.execute("CREATE TEMP TABLE _old_files AS SELECT source, file, sha256, rows FROM meta.files")
        for number, name in enumerate(sources):
            try:
                self.db.execute(f"CREATE TEMP TABLE _old_rows_{number} AS {hashed_rows(self.db, name)}")
            except (duckdb.CatalogException, duckdb.BinderException):
                continue  # somebody dropped or altered it, which is why it is loaded again
            self._old_rows[name] = f"_old_rows_{number}"
            self._old_columns[name] = list(columns_of(self.db, name))

    def keep_only(self, analyses: Collection[str], sources: Collection[str]) -> None:
        """Forget the past of things that have left the project."""
        tables = {"estimates": analyses, "estimate_changes": analyses, "file_changes": sources, "row_changes": sources}
        for table, names in tables.items():
            column = "analysis" if "estimate" in table else "source"
            self.db.execute(f"DELETE FROM meta.{table} WHERE {column} NOT IN ({', '.join(map(text, ['', *names]))})")

    def compare_sources(self, sources: Collection[str]) -> dict[str, Counts]:
        """Returns the rows by year that each of them had before, unless it is new."""
        before = {
            name: count_by_year(self.db, f"FROM {old}") for name, old in self._old_rows.items() if name in sources
        }
        for name in dict.fromkeys([*sources, *self._old_rows]):
            old, new = (f"FROM {files} WHERE source = {text(name)}" for files in ("_old_files", "meta.files"))
            self._record("file_changes", "source", name, old, new)
        for name, old in self._old_rows.items():
            new = hashed_rows(self.db, name, self._old_columns[name]) if name in sources else _NO_ROWS
            self._record("row_changes", "source", name, f"FROM {old}", new)
            self.db.execute(f"DROP TABLE {old}")
        self.db.execute("DROP TABLE _old_files")
        return before

    def compare_estimates(self, analysis: str, tables: Sequence[str]) -> None:
        """`tables` are those that hold the analysis's headline estimates."""
        old = f"FROM meta.estimates WHERE analysis = {text(analysis)}"
        self.db.execute(f"CREATE TEMP TABLE _estimates AS {estimates_query(self.db, analysis, tables)}")
        can_be_paired = not has_repeats(self.db, old, ("table_name", "label", "year", "quantity"))
        if can_be_paired and self.db.execute(f"SELECT 1 {old} LIMIT 1").fetchall():
            self._record("estimate_changes", "analysis", analysis, old, "FROM _estimates")
        self.db.execute(
            f"DELETE {old}; INSERT INTO meta.estimates SELECT {text(analysis)}, * FROM _estimates ORDER BY ALL;"
            "DROP TABLE _estimates"
        )

    def _record(self, table: str, column: str, name: str, old: str, new: str) -> None:
        """Run sql/changes/TABLE.sql. What it finds replaces the thing's earlier changes."""
        [(found,)] = self.db.execute(
            f"INSERT INTO meta.{table} WITH earlier AS ({old}), latest AS ({new}) "
            f"SELECT {self.run}, {text(name)}, * FROM ({changes_query(table)})"
        ).fetchall()
        if found:
            self.db.execute(f"DELETE FROM meta.{table} WHERE {column} = {text(name)} AND run < {self.run}")
