"""A refresh, from taking the lock to putting the new warehouse and papers in place."""

from collections.abc import Collection, Iterator
from contextlib import closing, contextmanager, suppress

from fishhouse.common.errors import BusyError, FishhouseError
from fishhouse.common.progress import log
from fishhouse.config.folder import Folder
from fishhouse.config.project_file import read_project
from fishhouse.etl.warehouse.file import HeldWarehouse, is_current_format
from fishhouse.refresh.announce import announce, announce_work
from fishhouse.refresh.lock import project_lock
from fishhouse.refresh.plan import make_plan
from fishhouse.refresh.swap import Workspace


def refresh(folder: Folder, names: Collection[str], *, force: bool, papers: bool, accept: bool) -> None:
    workspace = Workspace(folder)
    with _noting_failure(folder), workspace.explaining_failure():
        project = read_project(folder)
        with project_lock(folder), closing(HeldWarehouse(folder.warehouse)) as live:
            workspace.finish()  # whatever a killed run left
            live.hold()
            # A warehouse that is new or of an earlier format has no plan until its copy has the current layout.
            plan = None
            if is_current_format(live.db):
                plan = make_plan(folder, project, live.db, names, force=force, papers=papers)
                if not (plan.stale or plan.removed):
                    log.info("Nothing to do: everything asked for is up to date.")
                    return
            from fishhouse.refresh.build import Builder  # a refresh with nothing to do needs none of what this imports

            with workspace.replacing(live) as db:
                earlier = db if live.db else None  # a new one has no tables or macros to look for
                plan = plan or make_plan(folder, project, earlier, names, force=force, papers=papers)
                findings = Builder(db, workspace, project, plan, accept=accept).build()
            announce_work(folder, plan, workspace.placed)
            announce(findings)


@contextmanager
def _noting_failure(folder: Folder) -> Iterator[None]:
    """Keep why a run failed until one succeeds, since nobody may have been watching."""
    try:
        yield
    except FishhouseError as error:
        with suppress(OSError):  # the disk may be full, or this may be no project
            if not isinstance(error, BusyError):
                folder.failure.write_text(str(error), encoding="utf-8", errors="replace")
        raise
    folder.failure.unlink(missing_ok=True)
