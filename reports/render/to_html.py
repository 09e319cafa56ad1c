"""A paper as HTML: one file that needs no other, or the pages from which the PDF is typeset."""

import base64
import textwrap
from collections.abc import Mapping
from pathlib import Path

from markupsafe import Markup

from fishhouse.reports.document.blocks import NOTICE, SIMULATED, Document, FigureBlock, TableBlock, words
from fishhouse.reports.document.layout import PADDING, is_tall
from fishhouse.reports.paper.sandbox import Templates


def html(document: Document, templates: Templates, pictures: Mapping[str, bytes], *, paged: bool) -> str:
    """`pictures` holds a PNG for each figure's file. Only `paged` HTML has a page count."""
    return _page("paper.html.j2", document, templates, pictures, paged=paged)


def provenance_html(document: Document, templates: Templates) -> str:
    return _page("provenance.html.j2", document, templates, {}, paged=False)


def _page(name: str, document: Document, templates: Templates, pictures: Mapping[str, bytes], *, paged: bool) -> str:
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
        "words": words,
    }
    with templates.blaming_the_author():
        template = templates.overridden(templates.environment(functions), f"paper/{name}", name)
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
