"""Figures given the heights that fill their pages.

A figure cannot break, so one that just misses a page leaves it half empty. The pages are foreseen here from the sizes
of paper.css, and a figure is drawn a little shorter or taller where that helps. A wrong forecast costs only looks.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

from fishhouse.reports.document.blocks import (
    Block,
    Document,
    FigureBlock,
    Heading,
    Listing,
    Paragraph,
    TableBlock,
    Text,
    words,
)
from fishhouse.reports.document.fonts import ems
from fishhouse.reports.document.layout import KEPT_SHARE, Part
from fishhouse.reports.document.page import LANDSCAPE, PORTRAIT

# In points.
LINE, CAPTION_LINE, NOTE_LINE, PARAGRAPH_GAP, EXHIBIT_GAP = 14.85, 12.5, 10.6, 7, 18
HEADINGS = {1: 34, 2: 23.5, 3: 22, 4: 22}
DOUBT, SPARE = 30, 5
"""The room left for error on a page whose start is only roughly known, and on one whose start is sure."""

WELL_FILLED = 0.56
TO_SHARE_A_PAGE, TO_MEND_A_PAGE = 0.84, 0.66
"""How far a figure may shrink to join a page that is well filled, and one that is not."""


def fitted(document: Document) -> Document:
    pages = _Pages()
    opening = _lines(document.title, 14.7) * 17.5 + 50 + 13.5 * len(document.affiliation)
    pages.flow(opening + sum(map(_height, document.front)))
    pages.flow(HEADINGS[1] + 12 * len(document.contents) if document.contents else 0)
    for place, (landscape, blocks) in enumerate(document.stretches()):
        if place:
            pages.turn(landscape)
        for block in blocks:
            pages.add(block)
    return replace(document, body=pages.blocks)


class _Pages:
    def __init__(self) -> None:
        self.blocks: list[Block] = []
        self._room, self._used, self._sure = PORTRAIT[1], 0.0, False
        self._heading = 0.0  # which stays with what follows it
        self._figures: list[int] = []

    def add(self, block: Block) -> None:
        if isinstance(block, Heading):
            self._heading += _height(block)
        elif isinstance(block, FigureBlock):
            block = self._figure(block)
        elif isinstance(block, TableBlock):
            for part in block.parts:
                height = _table_height(block, part)
                if self._used + self._heading + min(height, KEPT_SHARE * self._room) > self._room:
                    self.turn(part.landscape)
                self.flow(height, repeated=part.head_height)
                self._used += EXHIBIT_GAP
        else:
            self.flow(_height(block), repeated=LINE)  # about what a break in the text wastes
        self.blocks.append(block)

    def flow(self, height: float, repeated: float = 0) -> None:
        self._used, self._heading = self._used + self._heading + height, 0
        self._sure &= height < 0.3 * self._room
        while self._used > self._room:
            self._used += min(repeated, self._room / 2) - self._room
            self._sure, self._figures = False, []

    def turn(self, landscape: bool) -> None:
        """Begin a page. If the last is left half empty, its figure grows."""
        lacking = (WELL_FILLED + 0.03) * self._room - (self._used - EXHIBIT_GAP)
        for place in self._figures[-1:] if lacking > 0 else []:
            figure = self.blocks[place]
            if isinstance(figure, FigureBlock) and figure.redrawn:
                self.blocks[place] = replace(figure, height=figure.height + min(lacking, figure.height / 2))
        self._room, self._used, self._sure, self._figures = (LANDSCAPE if landscape else PORTRAIT)[1], 0, True, []

    def _figure(self, figure: FigureBlock) -> FigureBlock:
        caption = 4 + CAPTION_LINE * _lines(figure.caption, 10, figure.number)
        left = self._room - self._used - self._heading - caption - (SPARE if self._sure else DOUBT)
        least = TO_SHARE_A_PAGE if self._used > WELL_FILLED * self._room else TO_MEND_A_PAGE
        if left < least * figure.height and self._used:
            self.turn(False)
        elif left < figure.height:
            left = 6 * math.floor(left / 6)  # so that few edits of the text change a figure
            figure = replace(figure, height=left, width=figure.width * (1 if figure.redrawn else left / figure.height))
        self._used, self._heading = self._used + self._heading + figure.height + caption + EXHIBIT_GAP, 0
        self._figures.append(len(self.blocks))
        return figure


def _table_height(table: TableBlock, part: Part) -> float:
    width = (LANDSCAPE if part.landscape else PORTRAIT)[0]
    caption = _lines(table.caption if part is table.parts[0] else (), 10, table.number, width) * CAPTION_LINE + 4
    note = math.ceil(ems(table.note) * 8.5 / width) * NOTE_LINE + 4 if table.note and part is table.parts[-1] else 0
    return caption * bool(table.number) + part.head_height + sum(part.row_heights) + note


def _height(block: Block) -> float:
    match block:
        case Heading():
            return HEADINGS[block.level]
        case Paragraph(style="equation"):
            return max([LINE, *(span.equation.height + 2 for span in block.text if span.equation)]) + 11
        case Paragraph(style="reference"):
            return _lines(block.text, 11, width=PORTRAIT[0] - 12) * LINE + 4
        case Paragraph():
            return _lines(block.text, 11) * LINE + PARAGRAPH_GAP
        case Listing():
            return sum(_height(inner) - 4 for item in block.items for inner in item)
    return 0


def _lines(text: Text, size: float, lead: str = "", width: float = PORTRAIT[0]) -> int:
    """How many lines some text takes, after a `lead` such as "Figure 2"."""
    pieces: Sequence[str] = f"{lead} {words(tuple(span for span in text if not span.equation))}".split()
    lines, used = 1, sum(span.equation.width for span in text if span.equation)
    for length in (ems(piece) * size for piece in pieces):
        if used + length > width:
            lines, used = lines + 1, max(used - width, 0)
        used += length + size / 4
    return lines
