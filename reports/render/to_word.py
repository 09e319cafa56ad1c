"""A paper as a Word file, with real headings, captions, lists, tables and page orientation."""

import datetime
import io
import re
import zipfile
from collections.abc import Sequence
from pathlib import Path

import docx
from docx.enum.section import WD_ORIENTATION
from docx.enum.text import WD_TAB_ALIGNMENT
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.section import Section
from docx.shared import Inches, Pt
from docx.text.paragraph import Paragraph as WordParagraph

from fishhouse.reports.document.blocks import (
    NOTICE,
    SIMULATED,
    Block,
    Document,
    FigureBlock,
    Heading,
    Listing,
    Paragraph,
    TableBlock,
    Text,
    plain,
    words,
)
from fishhouse.reports.document.page import LANDSCAPE, PORTRAIT
from fishhouse.reports.render import word_styles, word_text
from fishhouse.reports.render.word_tables import table_xml
from fishhouse.reports.render.word_text import add_field, add_text, bookmark, element

PARAGRAPH_STYLES = {
    "body": "Normal",
    "equation": "Equation",
    "quote": "Quote",
    "code": "Code",
    "reference": "Bibliography",
}
UNKNOWN_PAGE = "…"  # until Word, which alone knows its pages, updates the field


def write_word(document: Document, figures: Path, path: Path) -> None:
    writer = _Writer(document, figures)
    writer.cover()
    writer.blocks(document.front)
    writer.contents()
    for landscape, blocks in document.stretches():
        writer.turn(landscape)
        writer.blocks(blocks)
    writer.save(path)


class _Writer:
    def __init__(self, document: Document, figures: Path) -> None:
        self.document = document
        self.figures = figures
        self.file = docx.Document()
        self.landscape = False
        self.page_is_new = False
        self.break_page = False
        word_styles.define_styles(self.file)
        self.style_ids = {name: self.file.styles[name].style_id for name in word_styles.STYLES}
        self._lay_out(self.file.sections[0])

    def cover(self) -> None:
        document, section = self.document, self.file.sections[0]
        section.different_first_page_header_footer = True
        add_field(section.footer.paragraphs[0], "PAGE", "2")
        self.add("Title", document.title)
        for line in filter(None, (document.authors, document.number, document.dated)):
            self.add("Subtitle", plain(line))
        if document.simulated:
            self.add("Simulated", plain(SIMULATED))
        self.add("Notice", plain(NOTICE))
        self.add("Normal", plain("Please cite this document as:"))
        citation = self.add("Bibliography", document.citation)
        citation.add_run(" ")
        add_field(citation, "NUMPAGES", UNKNOWN_PAGE)
        citation.add_run(" pp.")
        self.break_page = True
        self.add("Opening Title", document.title)
        self.add("Byline", plain(document.authors))
        for line in document.affiliation:
            self.add("Affiliation", plain(line))

    def contents(self) -> None:
        """Page references, and not a TOC field, in which LibreOffice would leave the pages unknown."""
        if not (headings := self.document.contents):
            return
        self.add("TOC Heading", plain("Contents"))
        for heading in headings:
            entry = self.add(f"toc {heading.level}")
            entry.add_run(f"{words(heading.text)}\t")
            add_field(entry, rf"PAGEREF {heading.anchor} \h", UNKNOWN_PAGE)

    def turn(self, landscape: bool) -> None:
        """Start a section if the pages' orientation changes."""
        if landscape != self.landscape:
            self.landscape, self.page_is_new = landscape, True
            section = self.file.add_section()
            section.different_first_page_header_footer = False
            section.header.is_linked_to_previous = False
            self._lay_out(section)
            ending = self.file.paragraphs[-1].paragraph_format  # of no height, lest it spill onto a page of its own
            ending.space_after, ending.line_spacing = Pt(0), Pt(1)

    def add(self, style: str, text: Text = (), anchor: str = "") -> WordParagraph:
        paragraph = self.file.add_paragraph()
        paragraph._p.style = self.style_ids[style]
        if self.break_page and not self.page_is_new:
            paragraph.paragraph_format.page_break_before = True
        self.break_page = self.page_is_new = False
        with bookmark(paragraph, anchor):
            add_text(paragraph, text)
        return paragraph

    def blocks(self, blocks: Sequence[Block], depth: int = 0) -> None:
        for block in blocks:
            match block:
                case Heading():
                    self.add(f"Heading {min(block.level, 4)}", block.text, block.anchor)
                case Paragraph():
                    paragraph = self.add(PARAGRAPH_STYLES[block.style], block.text, block.anchor)
                    if depth:
                        paragraph.paragraph_format.left_indent = Pt(24 * depth)
                case Listing():
                    self._listing(block, depth + 1)
                case TableBlock():
                    self._table(block)
                case FigureBlock():
                    png = (self.figures / block.file).read_bytes()
                    word_text.add_picture(self.add("Figure"), png, block.width, block.height, block.alt)
                    self._caption(block)

    def save(self, path: Path) -> None:
        """Save with no trace of the time of day, so that the same paper is the same file."""
        about = self.file.core_properties
        about.title, about.author = words(self.document.title)[:255], self.document.authors[:255]
        about.language, about.comments, about.last_modified_by = "en-US", "", ""
        about.created = about.modified = datetime.datetime.combine(self.document.date, datetime.time())
        compatibility = self.file.settings.element.find(qn("w:compat"))
        compatibility.addprevious(element("updateFields", val="true"))
        compatibility.clear()
        word = "http://schemas.microsoft.com/office/word"
        compatibility.append(element("compatSetting", name="compatibilityMode", uri=word, val=15))
        self.file.save(saved := io.BytesIO())
        with zipfile.ZipFile(saved) as parts, zipfile.ZipFile(path, "w") as timeless:
            for name in parts.namelist():
                timeless.writestr(zipfile.ZipInfo(name), parts.read(name), zipfile.ZIP_DEFLATED, compresslevel=3)

    def _lay_out(self, section: Section) -> None:
        """A section's page, margins and header."""
        width, height = LANDSCAPE if self.landscape else PORTRAIT
        section.orientation = WD_ORIENTATION.LANDSCAPE if self.landscape else WD_ORIENTATION.PORTRAIT
        page_width, page_height = (Inches(11), Inches(8.5)) if self.landscape else (Inches(8.5), Inches(11))
        section.page_width, section.page_height = page_width, page_height
        section.left_margin = section.right_margin = Pt((page_width.pt - width) / 2)
        section.top_margin = section.bottom_margin = Pt((page_height.pt - height) / 2)
        section.header_distance = section.footer_distance = Inches(0.4)
        header = section.header.paragraphs[0]
        header.paragraph_format.tab_stops.add_tab_stop(Pt(width), WD_TAB_ALIGNMENT.RIGHT)
        if self.document.simulated:
            notice = header.add_run(SIMULATED)
            notice.bold, notice.font.color.rgb = True, word_styles.RED
        header.add_run(f"\t{self.document.number}")

    def _caption(self, exhibit: TableBlock | FigureBlock) -> WordParagraph:
        """A caption that Word numbers, with bookmarks on "Table A1" and on "A1" for cross-references."""
        kind, letter, count = re.split(r" ([A-Z]*)", exhibit.number)
        caption = self.add("Caption")
        with bookmark(caption, exhibit.anchor):
            caption.add_run(f"{kind} ").bold = True
            with bookmark(caption, f"{exhibit.anchor}_number"):
                if letter:
                    caption.add_run(letter).bold = True
                add_field(caption, rf"SEQ {kind}{letter} \* ARABIC", count, bold=True)
        caption.add_run(". ").bold = True
        add_text(caption, exhibit.caption)
        caption.paragraph_format.keep_together = True
        return caption

    def _table(self, table: TableBlock) -> None:
        for part in table.parts:
            if table.number and part is table.parts[0]:
                caption = self._caption(table)
            else:  # also keeps Word from joining two tables into one
                caption = self.add("Caption")
                if table.number:
                    caption.add_run(table.number).bold = True
                    caption.add_run(" (continued).")
            caption.paragraph_format.keep_with_next = True
            caption.paragraph_format.space_before = Pt(14 if table.number else 0)
            has_note = bool(table.note) and part is table.parts[-1]
            style = word_styles.table_style(self.file, part.size)
            caption._p.addnext(table_xml(part, style, table.number or "Table", has_note=has_note))
        if table.note or not table.number:
            self.add("Table Note", plain(table.note))

    def _listing(self, listing: Listing, depth: int) -> None:
        definitions = self.file.part.numbering_part.element
        number = 100 + len(definitions)
        kind, label = ("bullet", "•") if listing.start is None else ("decimal", "%1.")
        definitions.insert(
            0,
            parse_xml(
                f'<w:abstractNum {nsdecls("w")} w:abstractNumId="{number}"><w:lvl w:ilvl="0">'
                f'<w:start w:val="{listing.start or 0}"/><w:numFmt w:val="{kind}"/><w:lvlText w:val="{label}"/>'
                f'<w:pPr><w:ind w:left="{480 * depth}" w:hanging="320"/></w:pPr></w:lvl></w:abstractNum>'
            ),
        )
        list_id = definitions.add_num(number).numId
        for item in listing.items:
            first = item[0] if item and isinstance(item[0], Paragraph) else None
            numbering = self.add("List Paragraph", first.text if first else ())._p.get_or_add_pPr().get_or_add_numPr()
            numbering.get_or_add_ilvl().val, numbering.get_or_add_numId().val = 0, list_id
            self.blocks(item[1:] if first else item, depth)
