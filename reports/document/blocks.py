"""The one model of a paper, from which every format is written. All of its text is plain text."""

import datetime
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Literal

from fishhouse.reports.document.cells import Grid
from fishhouse.reports.document.layout import Part
from fishhouse.reports.document.page import printable

NOTICE = (
    "This draft is circulated only for peer review before dissemination. "
    "It is not a determination or a policy of any agency, and must not be read as one."
)
SIMULATED = "SIMULATED DATA: not for use in an assessment"
LONGEST_CONTENTS = 24
PUBLISHER = "SEDAR, North Charleston, SC."

LATIN_NAME = re.compile(r"(?<![\w*])\*([A-Z](?:[a-z]+|\.)(?: [a-z]+\.?){0,3})\*(?![\w*])")


@dataclass(frozen=True)
class Equation:
    """A typeset formula: a picture, with its size and its depth below the baseline in points."""

    png: bytes
    width: float
    height: float
    depth: float


@dataclass(frozen=True)
class Span:
    """A stretch of text in one style. `link` is a web address or #anchor. An equation's `text` is its alt text."""

    text: str
    italic: bool = False
    bold: bool = False
    code: bool = False
    script: Literal["", "sub", "sup"] = ""
    link: str = ""
    equation: Equation | None = None


Text = tuple[Span, ...]


@dataclass(frozen=True)
class Heading:
    level: int
    text: Text
    anchor: str = ""


@dataclass(frozen=True)
class Paragraph:
    text: Text
    style: Literal["body", "equation", "quote", "code", "reference"] = "body"
    anchor: str = ""


@dataclass(frozen=True)
class Listing:
    """A list, numbered from `start` or with bullets."""

    items: tuple[tuple["Block", ...], ...]
    start: int | None = None


@dataclass(frozen=True)
class TableBlock:
    """A table, in the `parts` that fit a page. One that is typed in the author's text has no number or caption."""

    number: str
    anchor: str
    caption: Text
    note: str
    grid: Grid
    parts: tuple[Part, ...]


@dataclass(frozen=True)
class FigureBlock:
    """A figure, with its printed size in points. `paint` makes the PNG, saved as `file`, for a width and a height.

    One that is `redrawn` can take another height and keep its width and the size of its type.
    """

    number: str
    anchor: str
    caption: Text
    alt: str
    width: float
    height: float
    file: str
    paint: Callable[[float, float], bytes]
    redrawn: bool


Block = Heading | Paragraph | Listing | TableBlock | FigureBlock


@dataclass(frozen=True)
class Document:
    """`front` is the abstract, which stands before the contents. `citation` lacks only the page count.

    `provenance` is for a file of its own. `reminder` tells the author what is left to write.
    """

    title: Text
    authors: str
    affiliation: Sequence[str]
    number: str
    date: datetime.date
    citation: Text
    simulated: bool
    front: Sequence[Block]
    body: Sequence[Block]
    provenance: Sequence[Block]
    reminder: str

    @property
    def dated(self) -> str:
        return f"{self.date.day} {self.date:%B %Y}"

    @property
    def tables(self) -> list[TableBlock]:
        return [block for block in self.body if isinstance(block, TableBlock) and block.number]

    @property
    def figures(self) -> list[FigureBlock]:
        return [block for block in self.body if isinstance(block, FigureBlock)]

    @property
    def contents(self) -> list[Heading]:
        """The headings to list, or none if the paper is short enough to leaf through."""
        if sum(len(table.parts) for table in self.tables) + len(self.figures) < 16:
            return []
        headings = [block for block in self.body if isinstance(block, Heading) and block.level <= 2]
        return headings if len(headings) <= LONGEST_CONTENTS else [one for one in headings if one.level == 1]

    def stretches(self) -> list[tuple[bool, list[Block]]]:
        """The body in runs of one orientation, as (landscape, blocks). A heading turns with what follows it."""
        turned, landscape = [], False
        for block in reversed(self.body):
            if not isinstance(block, Heading):
                landscape = isinstance(block, TableBlock) and block.parts[0].landscape
            turned.append((landscape, block))
        return [(key, [block for _, block in run]) for key, run in groupby(reversed(turned), lambda pair: pair[0])]


def plain(text: str) -> Text:
    """Text to be printed as it stands."""
    return (Span(printable(text)),)


def with_latin_names(text: str) -> Text:
    """Text to be printed as it stands, except that *Genus species* is in italics."""
    pieces = LATIN_NAME.split(printable(text))
    return tuple(Span(piece, italic=bool(place % 2)) for place, piece in enumerate(pieces) if piece)


def words(text: Text) -> str:
    """Text without its styles."""
    return "".join(span.text for span in text)


def spans(blocks: Iterable[Block]) -> Iterator[Span]:
    """All the running text of some blocks."""
    for block in blocks:
        if isinstance(block, Listing):
            yield from spans(inner for item in block.items for inner in item)
        elif isinstance(block, Heading | Paragraph):
            yield from block.text


def under(level: int, blocks: Sequence[Block]) -> list[Block]:
    """Blocks with their headings moved to stand right below one of `level`, since no level may be skipped."""
    moved: list[Block] = []
    open_levels: list[int] = []
    for block in blocks:
        if isinstance(block, Heading):
            open_levels = [*(above for above in open_levels if above < block.level), block.level]
            block = replace(block, level=min(level + len(open_levels), 4))
        moved.append(block)
    return moved
