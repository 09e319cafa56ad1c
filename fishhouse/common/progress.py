"""Progress: what is being done just now, and a bar for long loops on a terminal."""

import logging
import sys
from collections.abc import Iterable, Iterator
from typing import TypeVar

Item = TypeVar("Item")

log = logging.getLogger("fishhouse")


def doing(message: str) -> None:
    """Say what is under way. The command line shows it only on a terminal, and only until the next message."""
    log.info(message, extra={"passing": True})


def track(items: Iterable[Item], label: str, total: int | None = None) -> Iterator[Item]:
    """Iterate, with a bar if progress is wanted and a person is watching. A log never gets one."""
    if not (log.isEnabledFor(logging.INFO) and sys.stderr.isatty()):
        return iter(items)
    from rich import console, markup, progress  # a log is spared the time that this takes

    screen = console.Console(stderr=True)
    return iter(progress.track(items, markup.escape(label), total=total, console=screen, transient=True))
