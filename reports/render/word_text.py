"""What goes into a Word paragraph: styled text, links, pictures, bookmarks and the fields that Word keeps current."""

import io
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.oxml.xmlchemy import BaseOxmlElement
from docx.shared import Pt, RGBColor
from docx.text.paragraph import Paragraph
from docx.text.run import Run

from fishhouse.reports.document.blocks import Span, Text

LINK_COLOUR = RGBColor(0x12, 0x35, 0x5B)


def element(tag: str, **attributes: object) -> BaseOxmlElement:
    return OxmlElement(f"w:{tag}", {qn(f"w:{name}"): str(value) for name, value in attributes.items()})


def add_text(paragraph: Paragraph, text: Text) -> None:
    for span in text:
        if span.equation:
            run = add_picture(paragraph, span.equation.png, span.equation.width, span.equation.height, span.text)
            if len(text) > 1:
                run.element.get_or_add_rPr().append(element("position", val=-round(2 * span.equation.depth)))
        elif re.match("#(table|figure)_", span.link):
            # A cross-reference, which follows the caption's number if the author adds a table in Word.
            target = span.link[1:] + ("" if " " in span.text else "_number")
            with field(paragraph, rf"REF {target} \h \* MERGEFORMAT"):
                _add_run(paragraph, span)
        elif span.link:
            _add_link(paragraph, span)
        else:
            _add_run(paragraph, span)


def add_picture(paragraph: Paragraph, png: bytes, width: float, height: float, alt: str) -> Run:
    run = paragraph.add_run()
    run.add_picture(io.BytesIO(png), Pt(width), Pt(height))
    run.element.xpath(".//wp:docPr")[0].set("descr", alt)
    for side in ("distT", "distB", "distL", "distR"):
        run.element.xpath(".//wp:inline")[0].set(side, "0")
    return run


def add_field(paragraph: Paragraph, code: str, shown: str, *, bold: bool | None = None) -> None:
    """A field, and what it shows until Word works it out."""
    with field(paragraph, code, bold=bold):
        paragraph.add_run(shown).bold = bold


@contextmanager
def field(paragraph: Paragraph, code: str, *, bold: bool | None = None) -> Iterator[None]:
    """Make a field of whatever is added to the paragraph meanwhile."""

    def add(content: BaseOxmlElement) -> None:
        run = paragraph.add_run()
        run.bold = bold
        run.element.append(content)

    instruction = element("instrText")
    instruction.text = f" {code} "
    instruction.set(qn("xml:space"), "preserve")
    add(element("fldChar", fldCharType="begin"))
    add(instruction)
    add(element("fldChar", fldCharType="separate"))
    yield
    add(element("fldChar", fldCharType="end"))


@contextmanager
def bookmark(paragraph: Paragraph, name: str) -> Iterator[None]:
    """Give a name, if there is one, to whatever is added to the paragraph meanwhile."""
    number = zlib.crc32(name.encode()) >> 1
    if name:
        paragraph._p.append(element("bookmarkStart", id=number, name=name))
    yield
    if name:
        paragraph._p.append(element("bookmarkEnd", id=number))


def _add_run(paragraph: Paragraph, span: Span) -> Run:
    run = paragraph.add_run(span.text)
    run.bold, run.italic = span.bold or None, span.italic or None
    if span.code:
        run.font.name, run.font.size = "Courier New", Pt(9.5)
    if span.script:
        setattr(run.font, {"sub": "subscript", "sup": "superscript"}[span.script], True)
    if span.link:
        run.font.color.rgb = LINK_COLOUR
    return run


def _add_link(paragraph: Paragraph, span: Span) -> None:
    if span.link.startswith("#"):
        link = element("hyperlink", anchor=span.link[1:])
    else:
        link = element("hyperlink")
        link.set(qn("r:id"), paragraph.part.relate_to(span.link, RELATIONSHIP_TYPE.HYPERLINK, is_external=True))
    link.append(_add_run(paragraph, span).element)
    paragraph._p.append(link)
