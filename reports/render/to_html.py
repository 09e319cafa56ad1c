"""A paper as HTML: one file that needs no other, or the pages from which the PDF is typeset."""

import base64
import math
import textwrap
from collections.abc import Callable, Mapping
from pathlib import Path

from markupsafe import Markup

from fishhouse.reports.document.blocks import NOTICE, SIMULATED, Document, FigureBlock, TableBlock, words
from fishhouse.reports.document.layout import PADDING, Part, is_tall
from fishhouse.reports.paper.sandbox import Templates


def write_html(document: Document, templates: Templates, figures: Path, path: Path) -> None:
    pictures = {figure.file: (figures / figure.file).read_bytes() for figure in document.figures}
    path.write_text(html(document, templates, pictures, paged=False), encoding="utf-8")


def html(document: Document, templates: Templates, pictures: Mapping[str, bytes], *, paged: bool) -> str:
    """`pictures` holds a PNG for each figure's file. Only `paged` HTML has a page count."""
    stylesheet = Path(__file__).with_name("paper.css").read_text(encoding="utf-8")
    if "paper.css" in templates.overrides:
        stylesheet += templates.read(templates.overrides["paper.css"]).replace("</", r"<\/")
    functions = {
        "bookmark": _bookmark,
        "embedded": _embedded,
        "is_tall": is_tall,
        "kind_of": lambda block: type(block).__name__,
        "padding": PADDING,
        "pictures": {file: _embedded(png) for file, png in pictures.items()},
        "placing": _placing(document),
        "words": words,
    }
    with templates.blaming_the_author():
        template = templates.overridden(templates.environment(functions), "paper/paper.html.j2", "paper.html.j2")
        return template.render(
            document=document,
            notice=NOTICE,
            paged=paged,
            simulated=SIMULATED if document.simulated else "",
            stylesheet=Markup(stylesheet),
        )


def _embedded(png: bytes) -> Markup:
    return Markup(f"data:image/png;base64,{base64.b64encode(png).decode()}")


def _bookmark(exhibit: TableBlock | FigureBlock) -> str:
    return textwrap.shorten(f"{exhibit.number}. {words(exhibit.caption)}", 90, placeholder="…")


def _placing(document: Document) -> Callable[[Part], str]:
    """The class that keeps each part of a table on one page, if a page holds it.

    A part that surely cannot follow the one before starts a page at once, which spares laying it out twice.
    """
    classes: dict[int, str] = {}
    before = 0.0
    for block in document.body:
        if not isinstance(block, TableBlock):
            before = 0.0
            continue
        for part in block.parts:
            pages = part.pages
            if part.stays_whole and before:
                classes[id(part)] = "whole fresh-page" if before < 1 and before + pages > 1.1 else "whole"
            # One that may break can end anywhere on its page, and so rules out nothing.
            before = pages if id(part) in classes else math.inf
    return lambda part: classes.get(id(part), "")
