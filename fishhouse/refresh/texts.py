"""What is out of date and what the last refresh changed, as text for people."""

from itertools import groupby
from operator import itemgetter
from typing import Any

from fishhouse.common.formats import table
from fishhouse.common.phrases import counted, listed

Record = dict[str, Any]

MOST_ROWS = 12  # of each analysis, in a table for people


def in_brief(reasons: list[str]) -> str:
    return "; ".join(reasons[:3]) + (f"; and {len(reasons) - 3} more" if reasons[3:] else "")


def describe_refresh(refresh: dict[str, Any]) -> str:
    return f"Refresh {refresh['run']}, at {refresh['started_at'][:16].replace('T', ' ')} UTC"


def describe_status(report: dict[str, Any]) -> str:
    things = report["things"]
    rows = [(thing["kind"], thing["name"], thing["state"], in_brief(thing["reasons"])) for thing in things]
    stale = sum(thing["state"] != "current" for thing in things)
    verdict = f"{stale} of {len(things)} out of date: use fishhouse run." if stale else "Everything is up to date."
    last = (
        f" {describe_refresh(report['last_refresh'])}, was the last with work to do." if report["last_refresh"] else ""
    )
    return f"{table(('kind', 'name', 'state', 'why'), rows)}\n\n{verdict}{last}"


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
