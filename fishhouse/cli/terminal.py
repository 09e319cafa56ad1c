"""How the command line speaks: messages on standard error, and an exit status for each way of failing."""

import atexit
import gc
import io
import logging
import os
import shutil
import signal
import socket
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any, NoReturn

from typer.core import TyperGroup

from fishhouse.common.errors import FishhouseError, describe_failure
from fishhouse.common.formats import printable
from fishhouse.common.progress import log

INTERRUPTED, BROKEN_PIPE = 130, 141  # as shells report these two signals


def set_up() -> None:
    """Results are UTF-8 whatever the locale, as cron gives none."""
    if sys.stdout is None:  # closed by whoever started us
        sys.stdout = Path(os.devnull).open("w")  # noqa: SIM115
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding=None if sys.stdout.isatty() else "utf-8", errors="replace")
    log.addHandler(_messages)
    log.setLevel(logging.INFO)
    log.propagate = False
    logging.getLogger("sqlglot").setLevel(logging.ERROR)
    _stop_queries_on_ctrl_c()
    gc.set_threshold(100_000)  # by default, a third of the time to import pandas and scipy goes on looking for garbage
    atexit.register(gc.freeze)  # nor is any worth looking for on the way out


def _stop_queries_on_ctrl_c() -> None:
    """Python hears Ctrl-C only when DuckDB lets it, which in a long query may be never. So a thread listens too."""
    listener, bell = socket.socketpair()
    bell.setblocking(False)
    signal.set_wakeup_fd(bell.detach())

    def listen() -> None:
        while heard := listener.recv(16):
            if signal.SIGINT in heard and (warehouse := sys.modules.get("fishhouse.etl.warehouse.file")):
                with suppress(AttributeError):  # it is still being imported
                    warehouse.interrupt_queries()

    threading.Thread(target=listen, daemon=True).start()


def show_only_warnings() -> None:
    log.setLevel(logging.WARNING)


class PlainFailures(TyperGroup):
    """Ends any command's failure with a message and a status, not a traceback."""

    def invoke(self, ctx: Any) -> None:
        try:
            super().invoke(ctx)
            _messages.wipe()
            sys.stdout.flush()
        except FishhouseError as error:
            _fail(str(error), error.exit_status)
        except KeyboardInterrupt as interrupt:
            _fail(f"Interrupted. {interrupt}".strip(), INTERRUPTED)
        except BrokenPipeError:
            _discard_output()
            sys.exit(BROKEN_PIPE)
        except OSError as error:
            _fail(describe_failure(error), 1)


class _Messages(logging.Handler):
    """What is passing gets one line of a terminal, which the next message takes over. A log never gets it."""

    def __init__(self) -> None:
        super().__init__()
        self._passing = ""

    def emit(self, record: logging.LogRecord) -> None:
        """Standard error is looked up each time, since a progress bar redirects it. Losing it stops no refresh."""
        line = "Warning: " * (record.levelno == logging.WARNING) + printable(record.getMessage(), keep="\n\t")
        with suppress(OSError):
            self.wipe()
            if not getattr(record, "passing", False):
                print(line, file=sys.stderr, flush=True)
            elif sys.stderr and sys.stderr.isatty():
                self._passing = line.partition("\n")[0][: shutil.get_terminal_size().columns - 1]
                print(self._passing, end="\r", file=sys.stderr, flush=True)

    def wipe(self) -> None:
        if self._passing:
            print(" " * len(self._passing), end="\r", file=sys.stderr, flush=True)
            self._passing = ""


_messages = _Messages()


def _fail(message: str, status: int) -> NoReturn:
    log.error(message)
    try:
        sys.stdout.flush()
    except OSError:
        _discard_output()
    sys.exit(status)


def _discard_output() -> None:
    """Or else Python tries to write it once more as it exits, and complains."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
