"""The Python interface. Only its own method imports what needs pandas or Jinja, so an idle refresh is quick."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fishhouse.config.folder import Folder
from fishhouse.query.reading import only_query, reading, users_sql
from fishhouse.query.snapshot import snapshot
from fishhouse.refresh.restore import restore
from fishhouse.refresh.run import refresh
from fishhouse.refresh.status import changes, status

if TYPE_CHECKING:
    from pandas import DataFrame


class Project:
    """A folder with a fishhouse.toml. Progress and warnings go to the logger named fishhouse."""

    def __init__(self, folder: str | os.PathLike[str] = ".") -> None:
        self._folder = Folder.at(folder)

    def __repr__(self) -> str:
        return f"Project({str(self._folder.root)!r})"

    def run(self, *names: str, force: bool = False, papers: bool = True, accept: bool = False) -> None:
        """Load, analyse and render whatever is out of date, or only the named things and what they need.

        With `accept`, new data may go beyond the limits under [refresh].
        """
        refresh(self._folder, names, force=force, papers=papers, accept=accept)

    def restore(self) -> None:
        """Bring back the warehouse and papers from before the last refresh. Your own tables stay as they are."""
        restore(self._folder)

    def review(self, output: str | os.PathLike[str] | None = None) -> Path:
        """Write the page on which to check the last refresh, by default as review.html, and return its path."""
        from fishhouse.review.page import write_review

        return write_review(self._folder, output)

    def snapshot(self, path: str | os.PathLike[str], *, format: str = "duckdb") -> None:
        """Copy the sources and results as plain tables: to a file that DuckDB 1 reads, or to a folder as parquet."""
        snapshot(self._folder, path, format)

    def sql(self, query: str, *, dialect: str = "duckdb") -> "DataFrame":
        """The result of a read-only query."""
        with reading(self._folder) as db, users_sql(db):
            return db.execute(only_query(db, query, dialect)).df()

    def export(
        self,
        analysis: str,
        format: str,
        *,
        fleet: int = 1,
        month: float | Mapping[str, float] = 7,
        cv: float | None = None,
        table: str | None = None,
        partition: str | Mapping[str, str] | None = None,
        ages: tuple[int, int] | None = None,
        missing: str | None = None,
        mean_weight_kg: float | None = None,
    ) -> bytes:
        """An analysis as ss3, bam, xlsx or csv: the content of the file that fishhouse export writes."""
        from fishhouse.refresh.exporting import Options, export_analysis

        options = Options(format, fleet, month, cv, table, partition, ages, missing, mean_weight_kg)
        return export_analysis(self._folder, analysis, options)

    def check(self) -> None:
        """Raise an error that lists every problem with the project file and the extracts. Writes nothing."""
        from fishhouse.refresh.check import check

        check(self._folder)

    def status(self) -> dict[str, Any]:
        """What is out of date and why, as fishhouse status --format json prints it."""
        return status(self._folder)

    def changes(self) -> dict[str, Any]:
        """What the last refresh changed, as fishhouse changes --format json prints it."""
        return changes(self._folder)
