"""A refresh, from taking the lock to putting the new warehouse and papers in place."""

from collections.abc import Callable, Collection
from contextlib import closing, suppress
from functools import partial

from duckdb import DuckDBPyConnection

from fishhouse.common.errors import FishhouseError
from fishhouse.common.failures import plain_failures
from fishhouse.common.progress import log
from fishhouse.config.folder import Folder
from fishhouse.config.project_file import Declarations, read_project
from fishhouse.etl.warehouse.file import HeldWarehouse, is_current_format
from fishhouse.refresh import outputs
from fishhouse.refresh.lock import project_lock
from fishhouse.refresh.plan import Plan, make_plan
from fishhouse.refresh.swap import Workspace

UNCHANGED = "The warehouse was not changed."
HALF_DONE = "The warehouse was refreshed, but not every paper is in place. The next run will finish that."

Planner = Callable[[DuckDBPyConnection | None], Plan]


def refresh(folder: Folder, names: Collection[str], *, force: bool, papers: bool) -> None:
    workspace = Workspace(folder)
    try:
        with plain_failures():
            project = read_project(folder)
            planner = partial(make_plan, folder, project, names=names, force=force, papers=papers)
            with project_lock(folder), closing(HeldWarehouse(folder.warehouse)) as live:
                workspace.finish()  # whatever a killed run left
                live.hold()
                plan = planner(live.db) if is_current_format(live.db) else None
                if plan and not (plan.stale or plan.removed):
                    log.info("Nothing to do: everything asked for is up to date.")
                else:
                    _build_and_swap(workspace, live, project, plan, planner)
    except FishhouseError as error:
        gap = " " if str(error).endswith((".", "?")) else "\n"
        error.args = (f"{error}{gap}{HALF_DONE if workspace.swapped else UNCHANGED}",)
        raise
    except KeyboardInterrupt:
        raise KeyboardInterrupt(HALF_DONE if workspace.swapped else UNCHANGED) from None


def _build_and_swap(
    workspace: Workspace, live: HeldWarehouse, project: Declarations, plan: Plan | None, planner: Planner
) -> None:
    """A warehouse that is new or of an earlier format has no plan until its copy has the current layout."""
    from fishhouse.refresh.build import Builder  # a refresh with nothing to do needs none of what this imports

    try:
        workspace.create()
        with live.working_copy(workspace.warehouse) as db:
            before = outputs.recorded(db)
            Builder(db, workspace, project, plan or planner(db)).build()
            after = outputs.recorded(db)
        workspace.prepare(before, after)
        live.prepare_for_replacement()
        workspace.swap_warehouse()
    except BaseException:
        with suppress(OSError):
            workspace.finish()
        raise
    for file in workspace.finish():
        if "/" not in file:
            log.info(f"Wrote {workspace.folder.out / file}")
    log.info(f"Refreshed {workspace.folder.warehouse}")
