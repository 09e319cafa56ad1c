"""A paper as a tagged PDF."""

import io
from pathlib import Path

from PIL import Image

from fishhouse.reports.document.blocks import Document
from fishhouse.reports.paper.sandbox import Templates
from fishhouse.reports.render.press import Press
from fishhouse.reports.render.to_html import html


def start_pdf(press: Press, document: Document, templates: Templates, figures: Path, path: Path) -> None:
    """Have the pages laid out, with a stand-in for each picture that the folder `figures` is yet to get."""
    widths = {figure.file: 1000 + place for place, figure in enumerate(document.figures)}
    page = html(document, templates, {file: _stand_in(width) for file, width in widths.items()}, paged=True)
    press.start(page, {width: figures / file for file, width in widths.items()}, path)


def _stand_in(width: int) -> bytes:
    png = io.BytesIO()
    Image.new("RGB", (width, 1)).save(png, "PNG")
    return png.getvalue()
