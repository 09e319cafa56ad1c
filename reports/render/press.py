"""The second process (typesetter.py) that makes the PDFs of a refresh, while this one goes on to the next paper."""

import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from functools import cached_property
from pathlib import Path
from typing import Any

from fishhouse.common.errors import FishhouseError
from fishhouse.common.progress import doing, log

INSTALL_PANGO = """\
No PDF was written, because WeasyPrint could not load Pango (%s). The paper was written as HTML instead.
To get the PDF, install Pango, then run "fishhouse run" again:
  Debian or Ubuntu: sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-liberation
  macOS:            brew install pango
                    export DYLD_FALLBACK_LIBRARY_PATH="$(brew --prefix)/lib"
  Windows:          winget install MSYS2.MSYS2
                    C:\\msys64\\usr\\bin\\pacman -S mingw-w64-x86_64-pango
                    setx WEASYPRINT_DLL_DIRECTORIES C:\\msys64\\mingw64\\bin"""


class Press:
    """`open` it early, since WeasyPrint is slow to load. Then `start` each paper, draw its figures and `release` it."""

    def __init__(self, cleanup: ExitStack) -> None:
        self._cleanup = cleanup
        self._process: subprocess.Popen[bytes] | None = None
        self._unfinished: list[Path] = []

    def open(self) -> None:
        if self._process:
            return
        self._messages = self._cleanup.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
        self._process = subprocess.Popen(
            [sys.executable, "-P", str(Path(__file__).with_name("typesetter.py"))],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._messages,
        )
        self._sender = ThreadPoolExecutor(1)  # a pipe holds little, and we do not wait for it to be read
        self._cleanup.callback(self._close, self._process)

    def start(self, html: str, figures: dict[int, Path], target: Path) -> None:
        """Begin to lay out pages. `figures` has the file for each stand-in's width; none is needed until `release`."""
        files = {width: str(path) for width, path in figures.items()}
        self._sender.submit(self._send, json.dumps({"html": html, "figures": files, "target": str(target)}))
        self._unfinished.append(target)

    def release(self) -> bool:
        """Say that the figures are ready. Returns whether there will be a PDF; if not, the log says what to do."""
        self._sender.submit(self._send, "The figures are ready.")
        return self._works

    def finish(self) -> None:
        """Wait for every PDF."""
        if not (self._unfinished and self._works):
            return
        for target in self._unfinished:
            doing(f"Typesetting {target.name}")
            for address in self._answer(target)["refused"]:
                log.warning("A template asks for %s, which is left out: a paper fetches nothing.", address)

    @cached_property
    def _works(self) -> bool:
        if reason := self._answer(self._unfinished[0])["unavailable"]:
            log.warning(INSTALL_PANGO, reason.partition("\n")[0].partition(":")[0])
        return not reason

    def _answer(self, target: Path) -> Any:
        assert self._process and self._process.stdout
        if line := self._process.stdout.readline():
            return json.loads(line)
        self._process.wait()
        self._messages.seek(0)
        messages = self._messages.read().decode(errors="replace").strip()
        log.debug("%s", messages)
        reason = messages.splitlines()[-1] if messages else "it was stopped, perhaps for lack of memory"
        raise FishhouseError(f"{target.name}: WeasyPrint could not write the PDF: {reason}")

    def _send(self, line: str) -> None:
        assert self._process and self._process.stdin
        with suppress(OSError):  # it has ended, and its answer says why
            self._process.stdin.write(line.encode() + b"\n")
            self._process.stdin.flush()

    def _close(self, process: subprocess.Popen[bytes]) -> None:
        process.kill()
        self._sender.shutdown()
        with suppress(OSError):
            process.__exit__(None, None, None)


_shared: ContextVar[Press | None] = ContextVar("press", default=None)


@contextmanager
def pressing() -> Iterator[Press]:
    """Blocks inside one another share a press. The PDFs are whole when the outermost ends."""
    if press := _shared.get():
        yield press
        return
    with ExitStack() as cleanup:
        cleanup.callback(_shared.reset, _shared.set(press := Press(cleanup)))
        yield press
        press.finish()
