"""One refresh at a time. The system frees the lock when its holder dies, so none is ever left behind."""

import getpass
import os
import platform
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime

from filelock import FileLock, Timeout

from fishhouse.common.errors import BusyError
from fishhouse.config.folder import Folder


@contextmanager
def project_lock(folder: Folder) -> Iterator[None]:
    folder.private.mkdir(exist_ok=True)
    lock, note = FileLock(folder.private / "lock"), folder.private / "holder"
    try:
        lock.acquire(blocking=False)
    except Timeout:
        holder = "another process"
        with suppress(OSError):
            holder = note.read_text(encoding="utf-8") or holder
        raise BusyError(f"This project is being refreshed by {holder}. Try again when that has finished.") from None
    try:
        note.write_text(_this_process(), encoding="utf-8")
        yield
    finally:
        with suppress(OSError):
            note.unlink()
        lock.release()


def _this_process() -> str:
    try:
        user = getpass.getuser()
    except (KeyError, OSError):  # a container's user may have no name
        user = "an unnamed user"
    return f"{user} on {platform.node()} (process {os.getpid()}, since {datetime.now():%Y-%m-%d %H:%M:%S})"
