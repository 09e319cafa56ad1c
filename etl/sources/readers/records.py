"""Splits single records of delimited text into cells: for the edges of a file, and for the lines DuckDB refuses."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from mmap import mmap

Bytes = bytes | mmap
_PLAIN_LINE = re.compile(rb'([^"\r\n\xef]*+)\r?\n')  # with no quote or byte-order mark, so that it can simply be split


@dataclass(slots=True)
class Record:
    cells: list[str]
    start: int  # offsets in the file
    end: int
    lines: int  # more than one if a quoted cell holds line ends
    bad_quote: bool
    filled: list[str] = field(init=False)

    def __post_init__(self) -> None:
        self.filled = list(filter(None, map(str.strip, self.cells)))

    @property
    def extent(self) -> int:
        """The number of cells up to the last that is filled."""
        if len(self.filled) == len(self.cells):
            return len(self.cells)
        return next((n for n in range(len(self.cells), 0, -1) if self.cells[n - 1].strip()), 0)


@cache
def _cell_pattern(delimiter: str) -> re.Pattern[bytes]:
    """A cell in quotes (inner ones doubled, or after a backslash) or a bare one, and then what ends it."""
    mark, pad = re.escape(delimiter), "" if delimiter == " " else " *+"
    # Atomic groups, since Python before 3.11.5 mismatches a group that is repeated with *+.
    quoted = rf'{pad}"(?:((?>(?:[^"]++|"")*))|((?>(?:[^"\\\n]++|\\.)*)))"{pad}'
    return re.compile(rf"(?:{quoted}|([^{mark}\r\n]*+))({mark}|\r?\n|\r?\Z)".encode())


def record_at(data: Bytes, start: int, delimiter: str, stop: int | None = None) -> Record:
    if plain := _PLAIN_LINE.match(data, start, len(data) if stop is None else stop):
        return Record(plain[1].decode("utf-8", "replace").split(delimiter), start, plain.end(), 1, False)
    pattern, mark = _cell_pattern(delimiter), delimiter.encode()
    cells, position, lines, bad_quote = [], start, 1, False
    while match := pattern.match(data, position, len(data) if stop is None else stop):
        doubled, escaped, bare, ending = match.groups()
        if doubled is not None:
            cell = doubled.replace(b'""', b'"').replace(b"\r\n", b"\n")
        else:
            cell = bare if escaped is None else escaped.replace(b'\\"', b'"')
        bad_quote |= bare is not None and bare.lstrip().startswith(b'"')
        cells.append(cell.decode("utf-8", "replace").lstrip("\ufeff"))
        position, lines = match.end(), lines + cell.count(b"\n")
        if ending != mark:
            break
    return Record(cells, start, position, lines, bad_quote)


def line_at(data: Bytes, start: int, delimiter: str) -> Record:
    """One line as a record, whatever quotes it leaves open."""
    return record_at(data, start, delimiter, data.find(b"\n", start) + 1 or len(data))


def records(data: Bytes, start: int, delimiter: str) -> Iterator[Record]:
    """Records from an offset on. A stray quote that would swallow whole rows is kept to its own line."""
    while start < len(data):
        record = record_at(data, start, delimiter)
        if record.lines > 1 and (record.bad_quote or _swallows_rows(record, delimiter)):
            record = line_at(data, start, delimiter)
        yield record
        start = record.end


def _swallows_rows(record: Record, delimiter: str) -> bool:
    """Whether the record has just the delimiters that its lines would have as rows of their own."""
    inside = sum(cell.count(delimiter) for cell in record.cells if "\n" in cell)
    return len(record.cells) > 2 and inside == (record.lines - 1) * (len(record.cells) - 1)
