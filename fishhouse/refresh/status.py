"""What is out of date, and why."""

from typing import Any

from duckdb import DuckDBPyConnection

from fishhouse.common.failures import plain_failures
from fishhouse.common.formats import table
from fishhouse.config.folder import Folder
from fishhouse.config.project_file import read_project
from fishhouse.etl.warehouse.file import format_version, open_if_present
from fishhouse.refresh.plan import Plan, Step, in_brief, make_plan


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


def _state(step: Step, plan: Plan) -> str:
    if step.problem:
        return "blocked"
    return "current" if not step.reasons else "stale" if step.thing in plan.built else "new"
