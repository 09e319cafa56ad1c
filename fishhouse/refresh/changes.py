"""What the last refresh changed, read back from meta."""

from itertools import groupby
from operator import itemgetter
from typing import Any

from duckdb import DuckDBPyConnection

from fishhouse.common.errors import ProjectError
from fishhouse.common.formats import for_json, table
from fishhouse.common.phrases import counted, listed
from fishhouse.config.folder import Folder
from fishhouse.query.reading import reading
from fishhouse.refresh.status import describe_refresh, last_refresh

Record = dict[str, Any]

MOST_ROWS = 12  # of each analysis, in a table for people


def changes(folder: Folder) -> Record:
    with reading(folder) as db:
        if (refresh := last_refresh(db)) is None:
            raise ProjectError("This version of Fishhouse has not refreshed the warehouse yet. Use fishhouse run.")
        run = refresh["run"]
        estimates = _records(db, "estimate_changes", run, "analysis, table_name, label, year, quantity")
        return {
            "refresh": refresh,
            "things": _records(db, "changes", run, "rowid"),
            "files": _records(db, "file_changes", run, "source, file"),
            "rows": _records(db, "row_changes", run, "source, year"),
            "revised_estimates": [row for row in estimates if row["change"] != "new year"],
            "new_estimates": [row for row in estimates if row["change"] == "new year"],
        }


def describe_changes(report: Record) -> str:
    past, new = ([row for row in report["rows"] if row["new_year"] == is_new] for is_new in (False, True))
    estimate = ("analysis", "table_name", "label", "year", "quantity")
    move = ("change", "old_value", "new_value", "change_pct")
    parts = [
        _section(describe_refresh(report["refresh"]), report["things"], "kind", "name", "change", "reason"),
        _section("Files", report["files"], "source", "file", "change", "rows_before", "rows_after"),
        _section("Rows changed in past years", past, "source", "year", "added", "removed", "revised"),
        _section("Rows of new years", new, "source", "year", "added", "removed", "revised"),
        _estimates("Estimates revised", report["revised_estimates"], *estimate, *move),
        _estimates("Estimates for new years", report["new_estimates"], *estimate, "new_value"),
    ]
    if not report["revised_estimates"]:
        parts.append("No earlier estimate was revised.")
    return "\n\n".join(filter(None, parts))


def _records(db: DuckDBPyConnection, name: str, run: int, order: str) -> list[Record]:
    found = db.sql(f"SELECT * EXCLUDE (run) FROM meta.{name} WHERE run = {run} ORDER BY {order}")
    return [for_json(dict(zip(found.columns, row, strict=True))) for row in found.fetchall()]


def _section(title: str, rows: list[Record], *columns: str) -> str:
    """A titled table, without the columns that are empty throughout."""
    used = [column for column in columns if any(row[column] not in (None, "") for row in rows)]
    return f"{title}\n{table(used, [[row[column] for column in used] for row in rows])}" if rows else ""


def _estimates(title: str, rows: list[Record], *columns: str) -> str:
    """For each analysis, the largest moves: of its `value` if that moved, or else of any quantity."""
    shown: list[Record] = []
    for _, group in groupby(rows, itemgetter("analysis")):
        moves = list(group)
        moves = [row for row in moves if row["quantity"] == "value"] or moves
        largest = sorted(moves, key=_size_of_move, reverse=True)[:MOST_ROWS]
        shown += [row | {"change_pct": _percent(row)} for row in moves if row in largest]
    others = {row["quantity"] for row in rows} - {row["quantity"] for row in shown}
    which = f", such as {listed(sorted(others)[:4])}" if others else ""
    more = f"\nNot shown: {counted(len(rows) - len(shown), 'more number')}{which}. Use --format json to see all."
    return _section(title, shown, *columns) + more * (len(shown) < len(rows))


def _size_of_move(row: Record) -> float:
    """An estimate that appeared or vanished comes before any that only moved."""
    return float("inf") if row["change_pct"] is None else abs(row["change_pct"])


def _percent(row: Record) -> float | None:
    return None if row["change_pct"] is None else float(f"{row['change_pct']:.3g}")
