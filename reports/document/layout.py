"""Fitting a table to the page: it shrinks a little, turns to landscape, or splits by columns. Nothing is clipped.

Widths are worked out here, once, so that the PDF and the Word file agree and neither has to measure every cell.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, groupby

from fishhouse.reports.document.cells import Cell, Field, Grid
from fishhouse.reports.document.fonts import ems
from fishhouse.reports.document.page import LANDSCAPE, PORTRAIT

# In ems.
PADDING = 0.35  # on each side of a cell
ROW_HEIGHT = 1.25
GUTTER = 2 * PADDING + 0.1
AIR = 1.6  # added to each column where there is room
PROSE_WIDTH = 11.0  # a column of sentences is never squeezed below this
LONGEST_WORD = 33.0  # holds a SHA-256; a longer word is broken

WHOLE = ((False, 10.0), (False, 9.0), (False, 8.0), (True, 9.0), (True, 8.0))  # (landscape, font size), best first
SPLIT_SIZE = 8.0
FEW_COLUMNS = 5  # so few are too wide only for their long words, which are broken instead
FEW_ROWS = 22  # a table this short is split rather than given a landscape page to itself
LONG_CELL = 400  # characters
CAPTION_ROOM = 35.0
KEPT_SHARE = 0.45
LAST_ROWS = 4  # which never stand on a page without one another


@dataclass(frozen=True)
class Part:
    """Those columns of a table that stand side by side, with their widths. Lengths are in points."""

    fields: Grid
    widths: tuple[float, ...]
    size: float
    landscape: bool

    @property
    def rows(self) -> list[tuple[Cell, ...]]:
        return list(zip(*(field.cells for field in self.fields), strict=True))

    @property
    def groups(self) -> list[tuple[str, int]]:
        return spanning_headers(self.fields)

    @cached_property
    def row_heights(self) -> list[float]:
        lines = [1] * len(self.fields[0].cells)
        for field, width in zip(self.fields, self.widths, strict=True):
            if not field.numeric:
                lines = [max(n, self._lines(cell.text, width)) for n, cell in zip(lines, field.cells, strict=True)]
        return [n * ROW_HEIGHT * self.size for n in lines]

    @property
    def head_height(self) -> float:
        lines = max(
            self._lines(field.header, width, bold=True) for field, width in zip(self.fields, self.widths, strict=True)
        )
        return (lines + bool(self.groups)) * ROW_HEIGHT * self.size + 6 + 4 * bool(self.groups)

    @property
    def pages(self) -> float:
        """Roughly how much of a page it takes, with its caption."""
        return (sum(self.row_heights) + self.head_height + CAPTION_ROOM) / self._page_height

    @cached_property
    def kept_with_next(self) -> list[bool]:
        """For each row, whether no page may end after it.

        A table moves to a new page rather than break within its first KEPT_SHARE of one. So a short one is never
        broken, and a long one never leaves a page half empty.
        """
        room = KEPT_SHARE * self._page_height - self.head_height - CAPTION_ROOM
        rows = len(self.row_heights)
        return [
            place < rows and (height < room or place > rows - LAST_ROWS)
            for place, height in enumerate(accumulate(self.row_heights), 1)
        ]

    @property
    def _page_height(self) -> float:
        return (LANDSCAPE if self.landscape else PORTRAIT)[1]

    def _lines(self, text: str, width: float, *, bold: bool = False) -> int:
        return max(math.ceil(ems(text, bold=bold) / max(width / self.size - 2 * PADDING, 1)), 1)


@dataclass(frozen=True)
class _Need:
    """The width that a column cannot do without, and the width at which nothing in it wraps, in ems."""

    field: Field
    least: float
    ideal: float


def lay_out(grid: Grid, *, may_turn: bool = True, largest: float = 10.0) -> tuple[Part, ...]:
    """The table whole, in the largest type and plainest orientation that hold it, or else in parts."""
    needs = [need for run in _runs(grid) for need in _needs(run)]
    short = len(grid[0].cells) <= FEW_ROWS and all(field.numeric or field.label for field in grid)
    may_turn = may_turn and not short
    for landscape, size in (way for way in WHOLE if way[1] <= largest):
        room = _room(landscape, size)
        cramped = size == WHOLE[0][1] and sum(need.ideal for need in needs) > 1.2 * room
        if sum(need.least for need in needs) <= room and not cramped and (may_turn or not landscape):
            return (_part(needs, landscape, size),)
    if len(grid) <= FEW_COLUMNS:
        return (_part(needs, may_turn, SPLIT_SIZE),)
    ways = [_split(needs, landscape) for landscape in ((False, True) if may_turn else (False,))]
    return min(ways, key=lambda parts: (_pages_used(parts), len(parts)))


def is_tall(row: Sequence[Cell]) -> bool:
    """Whether a row may run on over a page break. One taller than a page would otherwise be clipped."""
    return any(len(cell.text) > LONG_CELL for cell in row)


def spanning_headers(fields: Grid) -> list[tuple[str, int]]:
    """The upper row of headers as (text, columns spanned); empty if no column has a group."""
    return [(run[0].group, len(run)) for run in _runs(fields)] if any(field.group for field in fields) else []


def _room(landscape: bool, size: float) -> float:
    return (LANDSCAPE if landscape else PORTRAIT)[0] / size


def _runs(fields: Sequence[Field]) -> list[list[Field]]:
    """Neighbours that share a spanning header together, and every other column alone."""
    return [list(run) for _, run in groupby(fields, lambda field: field.group or object())]


def _longest_word(text: str, *, bold: bool = False) -> float:
    return min(max(ems(word, bold=bold) for word in text.split(" ")), LONGEST_WORD)


def _needs(run: list[Field]) -> list[_Need]:
    """The needs of columns under one spanning header, which must fit too."""
    needs = []
    for field in run:
        cells = set(field.cells)
        widest = max((ems(cell.text) + cell.inset for cell in cells), default=0.0)
        least = widest
        if not field.numeric:
            least = max(
                [
                    min(widest, max(PROSE_WIDTH, min(math.sqrt(widest), LONGEST_WORD))),
                    *(_longest_word(cell.text) for cell in cells),
                ]
            )
        header = ems(field.header, bold=True)
        least = max(least, _longest_word(field.header, bold=True), min(header / 3, PROSE_WIDTH))
        needs.append(_Need(field, least + GUTTER, max(least, widest, min(header, PROSE_WIDTH)) + GUTTER))
    spanning = ems(run[0].group, bold=True)
    least = max(_longest_word(run[0].group, bold=True), min(spanning / 3, PROSE_WIDTH)) + GUTTER
    more = max(0.0, least - sum(need.least for need in needs)) / len(run)
    wished = max(more, (spanning + GUTTER - sum(need.ideal for need in needs)) / len(run))
    return [_Need(need.field, need.least + more, need.ideal + wished) for need in needs]


def _part(needs: Sequence[_Need], landscape: bool, size: float) -> Part:
    room = _room(landscape, size)
    least, ideal = sum(need.least for need in needs), sum(need.ideal for need in needs)
    if least > room:  # very long words are broken; only very many label columns make the type smaller still
        broken = [_Need(need.field, _unbreakable(need), need.least) for need in needs]
        least = sum(need.least for need in broken)
        widths = _shared_out(broken, max(room - least, 0))
        size = min(size, math.floor(10 * size * room / least) / 10)
    elif ideal > room:
        widths = _shared_out(needs, room - least)
    else:
        widths = [need.ideal + min(AIR, (room - ideal) / len(needs)) for need in needs]
    points = tuple(math.floor(20 * width * size) / 20 for width in widths)
    return Part(tuple(need.field for need in needs), points, size, landscape)


def _unbreakable(need: _Need) -> float:
    numbers = [ems(cell.text) + cell.inset for cell in need.field.cells if need.field.numeric]
    return min(need.least, max([PROSE_WIDTH / 2, *numbers]) + GUTTER)


def _shared_out(needs: Sequence[_Need], spare: float) -> list[float]:
    """Widths that use the spare room, first on the columns that lack least, so that few of them wrap."""
    widths = [need.least for need in needs]
    order = sorted(range(len(needs)), key=lambda place: needs[place].ideal - needs[place].least)
    for done, place in enumerate(order):
        given = min(needs[place].ideal - needs[place].least, spare / (len(needs) - done))
        widths[place] += given
        spare -= given
    return widths


def _split(needs: list[_Need], landscape: bool) -> tuple[Part, ...]:
    """Parts of about equal width, each led by the label columns. A group stays together if it can."""
    labels = [need for need in needs if need.field.label]
    if not labels or len(labels) == len(needs):
        labels = needs[:1]
    others = [need for need in needs if not any(need is label for label in labels)]
    whole = _room(landscape, SPLIT_SIZE)
    room = max(whole - sum(label.least for label in labels), whole / 4)
    beside = room - sum(need.least for need in others if not need.field.group)  # or those would be left on their own
    units: list[list[_Need]] = []
    for _, grouped in groupby(others, lambda need: need.field.group or object()):
        run = list(grouped)
        units += [run] if sum(need.least for need in run) <= beside else [[need] for need in run]
    chunks = _packed(units, room)
    while room > 1 and len(evener := _packed(units, room := room - 1)) == len(chunks):
        chunks = evener
    return tuple(_part(labels + chunk, landscape, SPLIT_SIZE) for chunk in chunks)


def _packed(units: list[list[_Need]], room: float) -> list[list[_Need]]:
    chunks: list[list[_Need]] = [[]]
    for unit in units:
        if chunks[-1] and sum(need.least for need in chunks[-1] + unit) > room:
            chunks.append([])
        chunks[-1] += unit
    return chunks


def _pages_used(parts: Sequence[Part]) -> int:
    each = parts[0].pages
    return math.ceil(len(parts) * each if each > 1 else len(parts) / math.floor(1 / each))
