"""What is out of date and why, and what the last refresh changed."""

from typing import Any

from duckdb import DuckDBPyConnection

from fishhouse.common.errors import ProjectError
from fishhouse.common.failures import plain_failures
from fishhouse.common.formats import for_json
from fishhouse.config.folder import Folder
from fishhouse.config.project_file import read_project
from fishhouse.etl.warehouse.file import format_version, open_if_present
from fishhouse.query.reading import reading
from fishhouse.refresh.plan import Plan, Step, make_plan


def status(folder: Folder) -> dict[str, Any]:
    with plain_failures():
        project = read_project(folder)
        with open_if_present(folder.warehouse) as db:
            plan, last = make_plan(folder, project, db), last_refresh(db)
    states = [(step.thing, _state(step, plan), step.reasons) for step in plan.steps]
    states += [(thing, "removed", ["it is no longer in the project"]) for thing in plan.removed]
    return {
        "up_to_date": not (plan.stale or plan.removed),
        "last_refresh": last,
        "things": [{**thing._asdict(), "state": state, "reasons": reasons} for thing, state, reasons in states],
    }


def last_refresh(db: DuckDBPyConnection | None) -> dict[str, Any] | None:
    if db is None or not format_version(db):
        return None
    newest = db.execute("SELECT run, started_at, version FROM meta.runs ORDER BY run DESC LIMIT 1").fetchall()
    for run, started_at, version in newest:
        return {"run": run, "started_at": f"{started_at:%Y-%m-%dT%H:%M:%SZ}", "version": version}
    return None


def changes(folder: Folder) -> dict[str, Any]:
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


def _records(db: DuckDBPyConnection, name: str, run: int, order: str) -> list[dict[str, Any]]:
    found = db.sql(f"SELECT * EXCLUDE (run) FROM meta.{name} WHERE run = {run} ORDER BY {order}")
    return [for_json(dict(zip(found.columns, row, strict=True))) for row in found.fetchall()]


def _state(step: Step, plan: Plan) -> str:
    if step.problem:
        return "blocked"
    return "current" if not step.reasons else "stale" if step.thing in plan.built else "new"
