"""Putting a finished refresh in place.

A refresh builds everything under .fishhouse/work. Moving its warehouse into place is the moment that it takes effect.
A journal written just before lists the papers' files, so that if the run is killed among them the next one finishes.
"""

import errno
import json
import os
import shutil
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from fishhouse.common.errors import BusyError, DataError
from fishhouse.common.progress import log
from fishhouse.config.folder import Folder
from fishhouse.refresh.outputs import Output, sha256_of


class Workspace:
    def __init__(self, folder: Folder) -> None:
        self.folder = folder
        self.warehouse = folder.work / "warehouse.duckdb"
        self.out = folder.work / "out"
        self._journal = folder.work / "journal.json"
        self.swapped = False

    @property
    def took_effect(self) -> bool:
        return self._journal.exists() and not self.warehouse.exists()

    def create(self) -> None:
        self.folder.work.mkdir(mode=0o700)  # the copy is nobody else's to read before it has the original's mode
        self.out.mkdir()

    def prepare(self, before: dict[str, Output], after: dict[str, Output]) -> None:
        """Check that the papers' files can be put in place, and write the journal."""
        new = [file for file in after if (self.out / file).exists()]
        gone = [file for file in before if file not in after]
        for file in new:
            _require_writable(self.folder.out / file)
        old = {file: before[file].sha256 for file in (*new, *gone) if file in before}
        self._journal.write_text(json.dumps({"new": new, "gone": gone, "old": old}), encoding="utf-8")
        for path in (self._journal, self.warehouse, *(self.out / file for file in new)):
            _flush(path)

    def swap_warehouse(self) -> None:
        _move(self.warehouse, self.folder.warehouse)
        self.swapped = True

    def finish(self) -> list[str]:
        """Complete a refresh that took effect, or discard one that did not. Returns the files put in out/."""
        placed = self._swap_papers() if self.took_effect else []
        self._journal.unlink(missing_ok=True)  # first: without the warehouse beside it, it would mean success
        if self.folder.work.exists():
            shutil.rmtree(self.folder.work)
        _halfway(self.folder.warehouse).unlink(missing_ok=True)
        return placed

    def _swap_papers(self) -> list[str]:
        journal = json.loads(self._journal.read_text(encoding="utf-8"))
        for file in journal["gone"]:
            _remove(self.folder.out, file, journal["old"][file])
        for file in journal["new"]:
            source, target = self.out / file, self.folder.out / file
            if source.exists():
                if file in journal["old"] and sha256_of(target) not in (None, journal["old"][file], sha256_of(source)):
                    _keep_edited(target)
                target.parent.mkdir(parents=True, exist_ok=True)
                _move(source, target)
        return journal["new"]


def _require_writable(target: Path) -> None:
    nearest = next(parent for parent in target.parents if parent.exists())
    if target.is_dir() or not nearest.is_dir() or not os.access(nearest, os.W_OK):
        raise DataError(f"{target} cannot be written. Check that {nearest} is a folder that you may write in.")
    if os.name == "nt" and target.exists():
        try:
            target.open("r+b").close()
        except PermissionError:
            raise BusyError(f"{target} is open in another program. Close it and run again.") from None


def _flush(path: Path) -> None:
    with path.open("r+b") as file:
        os.fsync(file.fileno())


def _halfway(target: Path) -> Path:
    return target.with_name(f".{target.name}.new")


def _move(source: Path, target: Path) -> None:
    """Replace a file in one step, even if a link leads to another disk."""
    try:
        source.replace(target)
    except OSError as error:
        if os.name == "nt" and isinstance(error, PermissionError):
            raise BusyError(f"{target} is open in another program. Close it and run again.") from None
        if error.errno != errno.EXDEV:
            raise
        shutil.copy(source, _halfway(target))
        _flush(_halfway(target))
        _halfway(target).replace(target)
        source.unlink()


def _keep_edited(path: Path) -> None:
    kept = path.with_stem(f"{path.stem}.edited-{datetime.fromtimestamp(path.stat().st_mtime):%Y%m%d-%H%M%S}")
    shutil.copy2(path, kept)
    log.warning(f"{path.name} was altered after Fishhouse wrote it. That version is kept as {kept.name}.")


def _remove(out: Path, file: str, sha256: str) -> None:
    """Delete a file that is just as we wrote it, and the folders that this empties."""
    path = out / file
    if sha256_of(path) == sha256:
        path.unlink()
    elif path.exists():
        log.warning(f"out/{file} is no longer part of a paper. It was altered, so it is left where it is.")
    with suppress(OSError):
        for parent in Path(file).parents[:-1]:
            (out / parent).rmdir()
