"""A paper as a tagged PDF, typeset in a second process (typesetter.py)."""

import io
import json
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import Self

from PIL import Image

from fishhouse.common.errors import FishhouseError
from fishhouse.common.progress import log
from fishhouse.reports.document.blocks import Document
from fishhouse.reports.paper.sandbox import Templates
from fishhouse.reports.render.to_html import html

INSTALL_PANGO = """\
No PDF was written, because WeasyPrint could not load Pango (%s). The paper was written as HTML instead.
To get the PDF, install Pango, then run "fishhouse run" again:
  Debian or Ubuntu: sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-liberation
  macOS:            brew install pango
                    export DYLD_FALLBACK_LIBRARY_PATH="$(brew --prefix)/lib"
  Windows:          winget install MSYS2.MSYS2
                    C:\\msys64\\usr\\bin\\pacman -S mingw-w64-x86_64-pango
                    setx WEASYPRINT_DLL_DIRECTORIES C:\\msys64\\mingw64\\bin"""


class Typesetter:
    """Open it early, since WeasyPrint is slow to load; `start` it, draw the figures, then `finish`."""

    def __enter__(self) -> Self:
        self._messages = tempfile.TemporaryFile()
        self._process = subprocess.Popen(
            [sys.executable, "-P", str(Path(__file__).with_name("typesetter.py"))],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._messages,
        )
        self._sender = ThreadPoolExecutor(1)  # a pipe holds little, and we do not wait for it to be read
        return self

    def __exit__(self, *_: object) -> None:
        self._process.kill()
        self._sender.shutdown()
        with suppress(OSError):
            self._process.__exit__(None, None, None)
        self._messages.close()

    def start(self, document: Document, templates: Templates, figures: Path, path: Path) -> None:
        """Begin to lay out the pages. The files in the folder `figures` are not needed until `finish`."""
        widths = {figure.file: 1000 + place for place, figure in enumerate(document.figures)}
        job = {
            "html": html(document, templates, {file: _stand_in(width) for file, width in widths.items()}, paged=True),
            "figures": {width: str(figures / file) for file, width in widths.items()},
            "target": str(path),
        }
        self._sender.submit(self._send, json.dumps(job))

    def finish(self) -> int | None:
        """Wait for the PDF and give its number of pages. Without Pango there is none, and the log says what to do."""
        assert self._process.stdout
        self._sender.submit(self._send, "The figures are ready.")
        answer = json.loads(self._process.stdout.readline() or "{}")
        if "unavailable" in answer:
            log.warning(INSTALL_PANGO, answer["unavailable"].partition("\n")[0].partition(":")[0])
            return None
        if "pages" not in answer:
            self._process.wait()
            self._messages.seek(0)
            messages = self._messages.read().decode(errors="replace").strip()
            log.debug("%s", messages)
            reason = messages.splitlines()[-1] if messages else "it was stopped, perhaps for lack of memory"
            raise FishhouseError(f"WeasyPrint could not write the PDF: {reason}")
        for address in answer["refused"]:
            log.warning("A template asks for %s, which is left out: a paper fetches nothing.", address)
        return int(answer["pages"])

    def _send(self, line: str) -> None:
        assert self._process.stdin
        with suppress(OSError):  # it has ended, and its answer says why
            self._process.stdin.write(line.encode() + b"\n")
            self._process.stdin.flush()


def _stand_in(width: int) -> bytes:
    png = io.BytesIO()
    Image.new("RGB", (width, 1)).save(png, "PNG")
    return png.getvalue()
