"""A table in Word's XML, written as text because python-docx is far too slow with thousands of cells."""

from collections.abc import Iterator
from xml.sax.saxutils import escape, quoteattr

from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.oxml.xmlchemy import BaseOxmlElement

from fishhouse.reports.document.layout import PADDING, Part, is_tall

TWIPS = 20  # to a point
RULE = 'w:val="single" w:color="000000"'


def table_xml(part: Part, style: str, title: str, *, has_note: bool) -> BaseOxmlElement:
    """A real table, whose header rows repeat on each page."""
    widths = [round(width * TWIPS) for width in part.widths]
    margin = round(PADDING * part.size * TWIPS)
    return parse_xml(
        f'<w:tbl {nsdecls("w")}><w:tblPr><w:tblW w:w="{sum(widths)}" w:type="dxa"/><w:jc w:val="center"/>'
        f'<w:tblBorders><w:top {RULE} w:sz="6"/><w:bottom {RULE} w:sz="6"/></w:tblBorders>'
        '<w:tblLayout w:type="fixed"/>'
        f'<w:tblCellMar><w:left w:w="{margin}" w:type="dxa"/><w:right w:w="{margin}" w:type="dxa"/></w:tblCellMar>'
        f'<w:tblLook w:firstRow="1" w:firstColumn="{int(part.fields[0].label)}"/>'
        f"<w:tblCaption w:val={quoteattr(title)}/></w:tblPr><w:tblGrid>"
        + "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
        + "</w:tblGrid>"
        + "".join(_header_rows(part, widths, style))
        + "".join(_body_rows(part, widths, style, has_note))
        + "</w:tbl>"
    )


def _header_rows(part: Part, widths: list[int], style: str) -> Iterator[str]:
    start = "<w:tr><w:trPr><w:cantSplit/><w:tblHeader/></w:trPr>"
    shape = f'<w:pStyle w:val="{style}"/><w:keepNext/>'
    space, low = '<w:spacing w:before="30" w:after="30"/>', '<w:vAlign w:val="bottom"/>'
    if part.groups:
        cells, column = [], 0
        for group, span in part.groups:
            rule = f'<w:pBdr><w:bottom {RULE} w:sz="2" w:space="1"/></w:pBdr>' if group else ""
            box = f'<w:gridSpan w:val="{span}"/>{low}'
            width = sum(widths[column : column + span])
            cells.append(_cell(group, width, f'{shape}{rule}{space}<w:jc w:val="center"/>', box))
            column += span
        yield f"{start}{''.join(cells)}</w:tr>"
    box = f'<w:tcBorders><w:bottom {RULE} w:sz="4"/></w:tcBorders>{low}'
    cells = [
        _cell(field.header, width, f'{shape}{space}<w:jc w:val="{"right" if field.numeric else "left"}"/>', box)
        for field, width in zip(part.fields, widths, strict=True)
    ]
    yield f"{start}{''.join(cells)}</w:tr>"


def _body_rows(part: Part, widths: list[int], style: str, has_note: bool) -> Iterator[str]:
    rows = part.rows
    if not rows:
        box = f'<w:gridSpan w:val="{len(widths)}"/>'
        yield "<w:tr>" + _cell("None.", sum(widths), f'<w:pStyle w:val="{style}"/>', box, bold=False) + "</w:tr>"
    for place, row in enumerate(rows, 1):
        keep = "<w:keepNext/>" if (has_note if place == len(rows) else part.kept_with_next[place - 1]) else ""
        cells = []
        for cell, field, width in zip(row, part.fields, widths, strict=True):
            inset = f'<w:ind w:right="{round(cell.inset * part.size * TWIPS)}"/>' if cell.inset else ""
            align = '<w:jc w:val="right"/>' if field.numeric else ""
            cells.append(_cell(cell.text, width, f'<w:pStyle w:val="{style}"/>{keep}{inset}{align}', bold=False))
        unbroken = "" if is_tall(row) else "<w:trPr><w:cantSplit/></w:trPr>"
        yield f"<w:tr>{unbroken}{''.join(cells)}</w:tr>"


def _cell(text: str, width: int, shape: str, box: str = "", *, bold: bool = True) -> str:
    """`shape` holds the properties of the cell's paragraph, and `box` those of the cell."""
    run = f"<w:r>{'<w:rPr><w:b/></w:rPr>' if bold else ''}<w:t>{escape(text)}</w:t></w:r>"
    return (
        f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{box}</w:tcPr><w:p><w:pPr>{shape}</w:pPr>{run}</w:p></w:tc>'
    )
