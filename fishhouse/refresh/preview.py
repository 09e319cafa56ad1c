"""A paper's HTML, written again whenever its author saves, from the warehouse as the last refresh left it."""

from contextlib import suppress
from pathlib import Path
from time import sleep

from fishhouse.common.errors import FishhouseError, ProjectError, suggest
from fishhouse.common.progress import log
from fishhouse.config.folder import Folder
from fishhouse.config.project_file import read_project
from fishhouse.query.reading import reading
from fishhouse.refresh.outputs import note_preview
from fishhouse.refresh.plan import make_plan
from fishhouse.reports.kit.results import Release
from fishhouse.reports.render.publish import write_preview

PAUSE_S = 0.2


def preview(folder: Folder, name: str, *, once: bool) -> None:
    """Unless `once`, go on until interrupted. A mistake in the text is then reported, and waits to be mended."""
    _refuse_unknown(folder, name)
    if once:
        _write(folder, name)
        return
    log.info("Watching the text of %s. Press Ctrl-C to stop.", name)
    seen = None
    with suppress(KeyboardInterrupt):
        while True:
            if (now := _saved(folder, name)) != seen:
                seen = now
                try:
                    _write(folder, name)
                except FishhouseError as error:
                    log.warning("%s", error)
            sleep(PAUSE_S)


def _refuse_unknown(folder: Folder, name: str) -> None:
    if name not in (papers := read_project(folder).papers):
        raise ProjectError(f'The project has no paper "{name}". {suggest(name, papers)}')


def _write(folder: Folder, name: str) -> None:
    _refuse_unknown(folder, name)
    project = read_project(folder)
    with reading(folder) as db:  # only for the moment, so that a refresh can replace the warehouse
        if any(step.thing.kind != "paper" for step in make_plan(folder, project, db).stale):
            log.warning("The preview has the results of the last refresh. Some are out of date: use fishhouse run.")
        path = write_preview(Release(db, project.min_vessels), name, project.papers[name], folder.root, folder.out)
    note_preview(folder, path)
    log.info("Wrote %s", path)


def _saved(folder: Folder, name: str) -> dict[Path, int]:
    """When each file that the paper is made from was last saved. An editor may have moved one away for a moment."""
    files, saved = [folder.project_file, folder.warehouse], {}
    with suppress(FishhouseError, KeyError):
        files += read_project(folder).papers[name].files(name, folder.root)
    for path in files:
        with suppress(OSError):
            saved[path] = path.stat().st_mtime_ns
    return saved
