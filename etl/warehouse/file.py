"""The warehouse file: opening it to read, and making a working copy while writers are kept out."""

import os
import re
import shutil
import stat
import struct
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, closing, contextmanager, nullcontext, suppress
from pathlib import Path
from typing import BinaryIO
from weakref import WeakSet

import duckdb
from duckdb import DuckDBPyConnection

from fishhouse.common.errors import BusyError, DataError, FishhouseError, ProjectError
from fishhouse.common.quoting import text
from fishhouse.etl.warehouse import meta
from fishhouse.etl.warehouse.catalog import relations
from fishhouse.etl.warehouse.migrations import migrate

# An analysis's schema cannot take the name of one of these schemas or catalogs.
RESERVED_NAMES = frozenset(
    {"raw", "staging", "meta", "main", "project", "information_schema", "pg_catalog"}
    | {"warehouse", "memory", "system", "temp"}
)

MISLED_OPTIMIZERS = ("build_side_probe_side", "partial_aggregate_pushdown")

_connections: WeakSet[DuckDBPyConnection] = WeakSet()


def connect(path: Path | str = ":memory:") -> DuckDBPyConnection:
    """A connection that downloads nothing, prints nothing and never mistakes a Python variable for a table."""
    db = duckdb.connect(path, config={"autoinstall_known_extensions": False, "autoload_known_extensions": False})
    db.execute("SET enable_progress_bar = false; SET python_enable_replacements = false")
    _connections.add(db)
    return db


def interrupt_queries() -> None:
    """Stop whatever DuckDB is doing for us. For another thread to call."""
    for db in list(_connections):
        with suppress(duckdb.Error):  # it is closed
            db.interrupt()


def open_read_only(path: Path) -> DuckDBPyConnection:
    """Open a warehouse that is ours, or an empty database. Other readers and a refresh may run meanwhile."""
    # Attached, because connecting by path would hand back a replaced file that this process still has open.
    db = connect()
    try:
        _attach(db, path, "READ_ONLY")
        _refuse_if_not_ours(db, path)
    except BaseException:
        db.close()
        raise
    return db


def open_if_present(path: Path) -> AbstractContextManager[DuckDBPyConnection | None]:
    return closing(open_read_only(path)) if path.exists() else nullcontext()


def format_version(db: DuckDBPyConnection) -> int | None:
    """The version of the layout, or None if the database has none of ours."""
    try:
        [(version,)] = db.execute("SELECT version FROM meta.format").fetchall()
    except (duckdb.CatalogException, duckdb.BinderException, ValueError):
        return None
    return version if isinstance(version, int) and version > 0 else None


def is_current_format(db: DuckDBPyConnection | None) -> bool:
    return db is not None and format_version(db) == meta.FORMAT_VERSION


def bring_up_to_date(db: DuckDBPyConnection) -> None:
    """Lay out an empty database, or migrate one of an earlier format."""
    if (version := format_version(db)) is None:
        meta.create(db)
    else:
        migrate(db, version)


class HeldWarehouse:
    """The live warehouse during a refresh. Anyone can read it, and nobody can open it for writing."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.db: DuckDBPyConnection | None = None
        self._file: BinaryIO | None = None
        self._state: tuple[int, ...] | None = None

    def hold(self) -> None:
        if not self.path.exists():
            return
        if _logs_of(self.path):
            self._absorb_log()
        self.db = open_read_only(self.path)
        # Closing any descriptor of a file drops the process's locks on it, so this one stays open to the end.
        self._file = self.path.open("rb")
        _lock_descriptor(self._file)
        self._state = _state_of(self.path)

    @contextmanager
    def working_copy(self, copy: Path) -> Iterator[DuckDBPyConnection]:
        """A copy to build in, in the current format. It is complete on disk when the block ends."""
        if self._file:
            with copy.open("wb") as target:
                copy.chmod(self.path.stat().st_mode | stat.S_IWUSR)  # before it holds anything
                shutil.copyfileobj(self._file, target, 1 << 20)
        with closing(connect(copy)) as db:
            _plan_as_written(db)
            bring_up_to_date(db)
            yield db
            db.execute("CHECKPOINT")  # closing would do it too, but would keep quiet about a full disk
        if self._file:
            shutil.copymode(self.path, copy)
            with suppress(OSError, LookupError, AttributeError):  # only for members of the group, and not on Windows
                shutil.chown(copy, group=self.path.stat().st_gid)

    def prepare_for_replacement(self) -> None:
        """Make sure that replacing the file loses nothing, even on a file system without locks."""
        logs = _logs_of(self.path)
        if _state_of(self.path) != self._state or (self._state and logs):
            raise BusyError(f"Another program wrote to {self.path} during the refresh. Close it and run again.")
        for log in logs:  # of a warehouse that was deleted: DuckDB would replay it into the new one
            log.replace(log.with_name(log.name + ".orphaned"))
        if os.name == "nt":  # Windows cannot replace a file that is open
            self.close()

    def close(self) -> None:
        for handle in (self.db, self._file):
            if handle:
                handle.close()
        self.db = self._file = None

    def _absorb_log(self) -> None:
        """Move into the file what a writer committed to its write-ahead log before it was killed."""
        open_read_only(self.path).close()
        with closing(connect()) as db:
            _attach(db, self.path, "READ_WRITE")
            db.execute("CHECKPOINT warehouse")


def _plan_as_written(db: DuckDBPyConnection) -> None:
    """Staging filters on converted text, so DuckDB takes millions of rows for a few. These rewrites then do harm."""
    known = {name for (name,) in db.execute("FROM duckdb_optimizers()").fetchall()}
    db.execute(f"SET disabled_optimizers = {text(','.join(known.intersection(MISLED_OPTIMIZERS)))}")


def _attach(db: DuckDBPyConnection, path: Path, mode: str) -> None:
    try:
        db.execute(f"ATTACH {text(str(path))} AS warehouse (TYPE duckdb, {mode}); USE warehouse")
    except duckdb.Error as error:
        raise _why_not_opened(path, str(error)) from None


def _why_not_opened(path: Path, message: str) -> FishhouseError:
    if "file handle conflict" in message:
        return BusyError(f"This Python session has {path} open for writing. Close it, or connect with read_only=True.")
    if re.search("set lock|already open in|used by another process", message):
        holder = re.search(r"(?:held|open) in\s+(.+?\(PID \d+\)(?: by user [\w-]+)?)", message)
        return BusyError(
            f"{path} is in use by {holder[1] if holder else 'another program'}. "
            "Close it there, or open it read-only, and try again."
        )
    if "Permission denied" in message:
        return DataError(f"{path} cannot be opened: permission denied.")
    return ProjectError(
        f"{path} cannot be read as a warehouse ({message.splitlines()[0]}). "
        "Move it away, and fishhouse run will build a new one."
    )


def _refuse_if_not_ours(db: DuckDBPyConnection, path: Path) -> None:
    version = format_version(db)
    if version is None and relations(db):
        raise ProjectError(
            f"{path} is a DuckDB database, but not a Fishhouse warehouse. Move it away, or use another folder."
        )
    if version and version > meta.FORMAT_VERSION:
        raise ProjectError(
            f"{path} was written by a newer Fishhouse (format {version}; this one knows up to "
            f"{meta.FORMAT_VERSION}). Upgrade Fishhouse."
        )


def _lock_descriptor(file: BinaryIO) -> None:
    """Add a read lock that outlasts a query made, and closed, by another thread of this process."""
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError):
            fcntl.fcntl(file, fcntl.F_OFD_SETLK, struct.pack("hhqqi", fcntl.F_RDLCK, os.SEEK_SET, 0, 0, 0))


def _logs_of(path: Path) -> list[Path]:
    """The write-ahead logs that lie beside a database."""
    logs = (path.with_name(path.name + suffix) for suffix in (".wal", ".wal.checkpoint", ".wal.recovery"))
    return [log for log in logs if log.exists()]


def _state_of(path: Path) -> tuple[int, ...] | None:
    if not path.exists():
        return None
    status = path.stat()
    return status.st_ino, status.st_size, status.st_mtime_ns
