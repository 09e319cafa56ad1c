"""Putting a finished refresh in place.

A refresh builds everything under .fishhouse/work. Moving its warehouse into place is the moment that it takes effect.
A journal written just before lists the papers' files, so that if the run is killed among them the next one finishes.
What it replaces is kept in .fishhouse/previous, for a restore, which takes effect in the same way.
"""

import errno
import json
import os
import shutil
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path

from duckdb import DuckDBPyConnection

from fishhouse.common.errors import BusyError, DataError, FishhouseError
from fishhouse.common.failures import plain_failures
from fishhouse.common.progress import log
from fishhouse.config.folder import Folder
from fishhouse.etl.warehouse.file import HeldWarehouse
from fishhouse.refresh.outputs import Output, is_preview, recorded, sha256_of

UNCHANGED = "The warehouse was not changed."
HALF_DONE = "The warehouse was replaced, but not every paper is in place. The next run will finish that."


class Workspace:
    def __init__(self, folder: Folder) -> None:
        self.folder = folder
        self.warehouse = folder.work / "warehouse.duckdb"
        self.out = folder.work / "out"
        self._journal = folder.work / "journal.json"
        self._previous = folder.work / "previous"
        self._swapped = False
        self.placed: list[str] = []

    @contextmanager
    def explaining_failure(self) -> Iterator[None]:
        """End any error by saying what became of the warehouse."""
        try:
            with plain_failures():
                yield
        except FishhouseError as error:
            gap = " " if str(error).endswith((".", "?")) else "\n"
            error.args = (f"{error}{gap}{HALF_DONE if self._swapped else UNCHANGED}",)
            raise
        except KeyboardInterrupt:
            raise KeyboardInterrupt(HALF_DONE if self._swapped else UNCHANGED) from None

    @contextmanager
    def replacing(self, live: HeldWarehouse, *, restores: bool = False) -> Iterator[DuckDBPyConnection]:
        """A copy of the warehouse. If the block ends well, the copy and the files under `out` take effect."""
        try:
            self._create()
            with live.working_copy(self.warehouse) as db:
                before = recorded(db)
                yield db
                after = recorded(db)
            self._prepare(before, after, restores)
            live.prepare_for_replacement()
            _move(self.warehouse, self.folder.warehouse)
            self._swapped = True
        except BaseException:
            with suppress(OSError):
                self.finish()
            raise
        self.finish()

    def finish(self) -> None:
        """Complete a swap that took effect, or discard one that did not."""
        if self._took_effect:
            self.placed = self._swap_papers()
            if self._previous.exists():
                _clear_away(self.folder.previous)
                self._previous.rename(self.folder.previous)
        self._journal.unlink(missing_ok=True)  # first: without the warehouse beside it, it would mean success
        _clear_away(self.folder.work)
        _halfway(self.folder.warehouse).unlink(missing_ok=True)

    @property
    def holds_a_restore(self) -> bool:
        """Whether a restore took effect and was killed before it had finished."""
        return self._took_effect and json.loads(self._journal.read_text(encoding="utf-8")).get("restores", False)

    @property
    def _took_effect(self) -> bool:
        return self._journal.exists() and not self.warehouse.exists()

    def _create(self) -> None:
        """The folders get no mode of their own, so that what leaves them has the project's group and access list."""
        for folder in (self.folder.work, self.out, self._previous):
            folder.mkdir()
        if os.name == "posix" and self.folder.warehouse.exists():  # nor may its log be read by more people than it
            allowed = self.folder.warehouse.stat().st_mode
            if denied := stat.S_IRWXG * (not allowed & stat.S_IRGRP) | stat.S_IRWXO * (not allowed & stat.S_IROTH):
                self.folder.work.chmod(self.folder.work.stat().st_mode & ~denied)

    def _prepare(self, before: dict[str, Output], after: dict[str, Output], restores: bool) -> None:
        """Check that the papers' files can be put in place, keep what they replace, and write the journal."""
        new = [file for file in after if (self.out / file).exists()]
        gone = [file for file in before if file not in after]
        for file in new:
            _require_writable(self.folder.out / file)
        old = {file: before[file].sha256 for file in (*new, *gone) if file in before}
        if not restores:
            _keep(self.folder.warehouse, self._previous / "warehouse.duckdb")
            for file in old:
                _keep(self.folder.out / file, self._previous / "out" / file)
        journal = {"new": new, "gone": gone, "old": old, "restores": restores}
        self._journal.write_text(json.dumps(journal), encoding="utf-8")
        for path in (self._journal, self.warehouse, *(self.out / file for file in new)):
            _flush(path)

    def _swap_papers(self) -> list[str]:
        journal = json.loads(self._journal.read_text(encoding="utf-8"))
        for file in journal["gone"]:
            _remove(self.folder.out, file, journal["old"][file])
        for file in journal["new"]:
            source, target = self.out / file, self.folder.out / file
            if source.exists():
                ours = (None, journal["old"].get(file), sha256_of(source))
                if file in journal["old"] and sha256_of(target) not in ours and not is_preview(self.folder, target):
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


def _keep(path: Path, kept: Path) -> None:
    """A file that is about to be replaced needs only a second name, where the disk allows one."""
    if path.is_file():
        kept.parent.mkdir(parents=True, exist_ok=True)
        try:
            kept.hardlink_to(path.resolve())
        except OSError:
            shutil.copy(path, kept)


def _clear_away(folder: Path) -> None:
    if folder.exists():
        shutil.rmtree(folder)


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
        log.warning(f"out/{file} is no longer part of a paper or model. It was altered, so it is left where it is.")
    with suppress(OSError):
        for parent in Path(file).parents[:-1]:
            (out / parent).rmdir()
