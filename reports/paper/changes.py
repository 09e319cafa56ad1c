"""The appendix that shows what changed since the previous data pull, from what the refresh recorded in meta.

That record holds every value, confidential or not. An estimate is printed only if Results.table shows it too.
"""

import math
import re
from collections.abc import Callable, Sequence
from typing import Any

import pandas as pd

from fishhouse.common.phrases import listed
from fishhouse.common.quoting import text
from fishhouse.etl.warehouse.ledger import Thing
from fishhouse.reports.kit.exhibits import WITHHELD_MARK, Column, Table
from fishhouse.reports.kit.names import plain_name, spoken
from fishhouse.reports.kit.results import Release, Results
from fishhouse.reports.paper.origins import things_behind

TITLE = "Changes since the previous data pull"
ROW_CHANGES = ("added", "removed", "revised")


def appendix(
    release: Release, analyses: Sequence[Results], behind: Sequence[Thing], *, counts: bool
) -> tuple[str, list[Table]]:
    """The appendix's text and tables. Without `counts`, numbers of rows might give a withheld one away."""
    sources = f"source IN ({', '.join(map(text, ['', *(thing.name for thing in behind if thing.kind == 'source')]))})"
    data = [table for table in (_files(release, sources), _rows(release, sources, counts)) if len(table.frame)]
    moved = {results.name: table for results in analyses if (table := _estimates(release, results))}
    if not data and not moved:
        return "No file, row or estimate has changed since the warehouse was first built.", []
    sentences = ["Each source and analysis is compared with its state before the last refresh that changed it."]
    sentences += [] if data else ["No input file or row has changed."]
    if still := [f"“{plain_name(results.name)}”" for results in analyses if results.name not in moved]:
        sentences += [f"No change is recorded in the main estimates of {listed(still)}."]
    return " ".join(sentences), [*data, *moved.values()]


def _table(caption: str, frame: pd.DataFrame, columns: Sequence[Column], **more: Any) -> Table:
    named = {name: frame[name].map(spoken) for name in ("source", "label", "quantity") if name in frame}
    return Table(key="", caption=caption, source=(), frame=frame.assign(**named), columns=columns, **more)


def _files(release: Release, sources: str) -> Table:
    query = f"SELECT source, file, change FROM meta.file_changes WHERE {sources} AND run > 1 ORDER BY ALL"
    frame = release.db.execute(query).df()
    columns = [Column("source", "Source", label=True), Column("file", "File"), Column("change", "Change")]
    return _table("Input files that were added, removed or revised.", frame, columns)


def _rows(release: Release, sources: str, counts: bool) -> Table:
    frame = release.db.execute(f"FROM meta.row_changes WHERE {sources} ORDER BY source, year").df()
    if not counts:
        frame[list(ROW_CHANGES)] = frame[list(ROW_CHANGES)].gt(0)
    columns = [Column("source", "Source", label=True), Column("year", "Year", label=True)]
    columns += [Column("new_year", "New year"), *(Column(name, name.capitalize(), 0, "Rows") for name in ROW_CHANGES)]
    return _table("Rows that changed, by source and year.", frame, columns)


def _estimates(release: Release, results: Results) -> Table | None:
    frame = release.db.execute(
        f"FROM meta.estimate_changes WHERE analysis = {text(results.name)} ORDER BY table_name, label, quantity, year"
    ).df()
    frame = frame[frame["table_name"].isin(results.tables)]
    if frame.empty:
        return None
    if (frame["quantity"] == "value").any():  # its CV and limits would only bury it
        frame = frame[frame["quantity"] == "value"]
    tables = {name: results.table(name) for name in set(frame["table_name"])}
    same_rows = _rests_on_same_rows(release, results.name, int(frame["run"].max()))
    released = {name: table.to_dict("records") for name, table in tables.items() if "withheld" in table}
    ruled = frame["table_name"].map(lambda name: name in released)
    shown = [_is_shown(row, released.get(row["table_name"], [])) for row in frame.to_dict("records")]
    hide_new = ruled & ~pd.Series(shown, frame.index)
    # Means and scales tie years together, so the move in any year could give a withheld one away.
    hide_old = hide_new | (ruled & (results.withholds | ~frame["year"].map(same_rows).astype(bool)))
    hidden = pd.DataFrame({"new_value": hide_new, "old_value": hide_old, "change_pct": hide_old})
    hidden &= frame[list(hidden)].notna()
    frame[list(hidden)] = frame[list(hidden)].mask(hidden)
    note = (
        f"{WITHHELD_MARK} Withheld as confidential. So is an earlier value that may rest on too few vessels, or "
        "whose change could reveal a withheld value or a vessel that was added."
    )
    return _table(
        f"Estimates of the analysis “{plain_name(results.name)}” that changed.",
        frame,
        _estimate_columns(frame),
        marks=hidden.map(lambda hide: WITHHELD_MARK if hide else ""),
        note=note if hidden.any(axis=None) else "",
    )


def _estimate_columns(frame: pd.DataFrame) -> list[Column]:
    return [
        *([Column("label", "Row", label=True)] if frame["label"].ne("").any() else []),
        Column("quantity", "Quantity", label=True),
        *([Column("year", "Year", label=True)] if frame["year"].notna().any() else []),
        Column("change", "Change"),
        Column("old_value", "Before"),
        Column("new_value", "Now"),
        Column("change_pct", "Difference (%)", 1),
    ]


def _is_shown(change: dict[Any, Any], rows: list[dict[Any, Any]]) -> bool:
    """Where the rule applies, an estimate is withheld unless one of the released table's rows is seen to show it."""
    columns = rows[0] if rows else {}
    if "year" in columns and pd.notna(change["year"]):
        rows = [row for row in rows if row["year"] == change["year"]]
    keys = [name for name in columns if re.search(f"(^|, ){re.escape(name)} = ", change["label"])]
    return any(
        ", ".join(f"{key} = {row[key]}" for key in keys).lower() == change["label"].lower()
        and not row["withheld"]
        and (pd.isna(change["new_value"]) or math.isclose(_float(row.get(change["quantity"])), change["new_value"]))
        for row in rows
    )


def _float(value: Any) -> float:
    return math.nan if pd.isna(value) else float(value)


def _rests_on_same_rows(release: Release, analysis: str, run: int) -> Callable[[Any], bool]:
    """A test of whether a year surely had the same records, and so the same vessels, before a refresh as after it."""
    behind = things_behind(release, [analysis])
    noted = release.db.execute(f"SELECT kind, name, reason FROM meta.changes WHERE run = {run}").fetchall()
    passed_on = "|".join(re.escape(f"{thing} changed") for thing in behind)
    reasons = [reason for kind, name, reason in noted if kind != "source" and (kind, name) in behind]
    only_data_changed = not any(re.sub(passed_on, "", reason).strip(",; ") for reason in reasons)
    changed = release.db.execute(f"SELECT source, run, year FROM meta.row_changes WHERE run >= {run}").fetchall()
    # A later refresh has replaced what this one recorded, so any year may have changed.
    years = {year if when == run else None for source, when, year in changed if ("source", source) in behind}
    return lambda year: only_data_changed and None not in years and pd.notna(year) and year not in years
