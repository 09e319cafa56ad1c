"""Bringing back the warehouse and papers from before the last refresh, by the same swap as a refresh."""

import shutil
from contextlib import closing

from duckdb import DuckDBPyConnection

from fishhouse.common.errors import ProjectError
from fishhouse.common.progress import log
from fishhouse.common.quoting import text
from fishhouse.config.folder import Folder
from fishhouse.config.project_file import require_project
from fishhouse.etl.warehouse.file import HeldWarehouse, connect, format_version, open_if_present
from fishhouse.etl.warehouse.ownership import drop_ours, drop_users
from fishhouse.refresh.lock import project_lock
from fishhouse.refresh.status import last_refresh
from fishhouse.refresh.swap import Workspace
from fishhouse.refresh.texts import describe_refresh

NOTHING = "There is nothing to restore. Only the last refresh can be undone, and only once."


def restore(folder: Folder) -> None:
    workspace = Workspace(folder)
    with workspace.explaining_failure():
        if not folder.private.is_dir():
            require_project(folder)
            raise ProjectError(NOTHING)
        with project_lock(folder), closing(HeldWarehouse(folder.warehouse)) as live:
            was_killed = workspace.holds_a_restore
            workspace.finish()
            if was_killed:
                log.info("Finished the restore that was cut short.")
                return
            with open_if_present(folder.previous / "warehouse.duckdb") as db:
                refresh = last_refresh(db) if db and format_version(db) else None
            if refresh is None:
                raise ProjectError(NOTHING)
            live.hold()
            with workspace.replacing(live, restores=True) as db:
                _bring_back(db, workspace)
    log.info(f"Restored {folder.warehouse} and its papers. {describe_refresh(refresh)}, is the last again.")
    log.info("The extracts and the project file are as they were, so mend those before the next run.")


def _bring_back(db: DuckDBPyConnection, workspace: Workspace) -> None:
    """Ours are copied in beside the user's own objects, which could not be made again and so are never touched."""
    previous, earlier = workspace.folder.previous, workspace.folder.work / "earlier_results.duckdb"
    shutil.copy(previous / "warehouse.duckdb", earlier)
    with closing(connect(earlier)) as copy:
        drop_users(copy)
    drop_ours(db)
    db.execute(f"CHECKPOINT; ATTACH {text(str(earlier))} AS earlier_results (READ_ONLY)")
    db.execute("COPY FROM DATABASE earlier_results TO warehouse; DETACH earlier_results")
    if (previous / "out").is_dir():
        shutil.copytree(previous / "out", workspace.out, dirs_exist_ok=True)
