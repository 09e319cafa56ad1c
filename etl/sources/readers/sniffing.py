"""Finds the table in a text file: its delimiter, its header below any titles, and its end above any notes."""

import codecs
import re
from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice

from fishhouse.etl.kinds.units import SPELLINGS
from fishhouse.etl.sources.headers import header_key
from fishhouse.etl.sources.readers.part import MAX_LINE_BYTES, File
from fishhouse.etl.sources.readers.records import Bytes, Record, line_at, records

DELIMITERS = "\t;|,"  # of two that fit equally well, the first is taken
HEAD_RECORDS = 200
TAIL_BYTES = 20_000
NUMBER = re.compile(r"[-+]?[0-9.,]*[0-9]")
TOTAL = re.compile(r"(grand |overall )?totals?:?", re.I)
LABELLED_NOTE = re.compile(r"(foot)?notes?\s*\d*:|(data )?sources?:|(generated|exported|downloaded|printed)\b", re.I)
MARKED_NOTE = re.compile(r"[*†‡#]|-- |\(?\d+ (rows?|records?)\b|end of |(foot)?notes?$", re.I)
# What a row under the header may say in the place of a number or a date, as ERDDAP's files and field sheets do.
UNIT = re.compile(
    rf"[(\[]?({'|'.join(word for words in SPELLINGS.values() for word in words)}|utc|(decimal.)?deg(ree)?s?(.\w+)?|°\w?"
    r"|celsius|psu|ppt|percent|%|counts?|numbers?|individuals|unitless|dimensionless|seconds|minutes|min|hours|days"
    r"|years|knots|k?m\^?[23]|[a-zµ]+(/[a-z]+\^?[23]?|[ .][a-z]+\^?-[123])|y{4}(.mm.dd.*)?)[)\]]?",
    re.I,
)
QUANTITY = re.compile(r"[-+]?[0-9.,]*[0-9]([eE][-+]?[0-9]+)?|[0-9]{1,4}[-/][0-9].*|NaN|NA")


@dataclass(frozen=True)
class Head:
    delimiter: str
    header: Record
    line: int  # on which the header starts
    rows: list[Record]  # the first few below it
    matches: int  # of the headers that the source needs
    units: list[str] = field(default_factory=list)  # a row of them under the header, which then counts as part of it

    @cached_property
    def width(self) -> int:
        """The cells of a row: as many as the header has, give or take delimiters left at the ends of lines."""
        usual = Counter(len(row.cells) for row in self.rows).most_common(1)
        if usual and usual[0][0] >= self.header.extent:
            alike = [row for row in self.rows if len(row.cells) == usual[0][0]]
            if usual[0][0] <= len(self.header.cells) or max(row.extent for row in alike) <= len(self.header.cells):
                return usual[0][0]
        return len(self.header.cells)

    @property
    def score(self) -> tuple[float, ...]:
        width = self.width
        agreeing = sum(len(row.cells) == width for row in self.rows) / len(self.rows) if self.rows else 0.4
        return (
            self.matches,
            len(self.header.filled) > 1,
            round(agreeing, 1),
            agreeing == 1,
            -self.line,
            len(self.header.filled),
        )


def find_head(file: File, data: Bytes, delimiter: str | None) -> Head | None:
    """The most convincing header under any delimiter, or None if the file is blank."""
    sample = data[: 2 * MAX_LINE_BYTES]
    for line, content in enumerate(sample.split(b"\n", HEAD_RECORDS)[:HEAD_RECORDS], 1):
        if len(content) > MAX_LINE_BYTES:
            raise file.too_long(line)
    candidates = delimiter or [mark for mark in DELIMITERS if mark.encode() in sample] or ","
    heads = [head for mark in candidates if (head := _head(file, data if file.source.header_row else sample, mark))]
    return max(heads, key=lambda head: head.score, default=None)


def _head(file: File, data: Bytes, delimiter: str) -> Head | None:
    start, line = len(codecs.BOM_UTF8) if data[:3] == codecs.BOM_UTF8 else 0, 1
    while line < (file.source.header_row or 1):
        start, line = data.find(b"\n", start) + 1 or len(data), line + 1
    found = list(islice((record for record in records(data, start, delimiter) if record.filled), HEAD_RECORDS))
    if file.source.header_row and not (found and found[0].start == start):
        raise file.error(f"there is no header here. Correct header_row under {file.section}.", line)
    if not found:
        return None
    # Most cells are numbers, and need not be looked at unless a header that is needed starts with a digit.
    digits = () if any(key[:1].isdigit() for key in file.expected) else tuple("0123456789")
    cells = set[str]().union(*(record.filled for record in found))
    needed = {cell for cell in cells if not cell.startswith(digits) and header_key(cell) in file.expected}
    matches = [len(set(map(header_key, needed.intersection(record.filled)))) for record in found]
    index = 0 if file.source.header_row else _header_index(found, matches)
    line += data[start : found[index].start].count(b"\n")
    header, *rows = found[index:]
    if len(rows) > 1 and rows[0].start == header.end and _is_units(rows[0], rows[1:]):
        header = replace(header, end=rows[0].end, lines=header.lines + rows[0].lines)
        return Head(delimiter, header, line, rows[1:], matches[index], rows[0].cells)
    return Head(delimiter, header, line, rows, matches[index])


def _is_units(row: Record, below: list[Record]) -> bool:
    """Whether a row has no quantity, and mostly units above the columns that hold nothing else. 1 is a unit too."""
    said = {n: cell.strip() for n, cell in enumerate(row.cells) if cell.strip() not in ("", "1", "1e-3", "NA")}
    if any(QUANTITY.fullmatch(cell) for cell in said.values()):
        return False
    columns = {n: [cell for other in below for cell in map(str.strip, other.cells[n : n + 1]) if cell] for n in said}
    above = [said[n] for n, cells in columns.items() if cells and all(map(QUANTITY.fullmatch, cells))]
    units = sum(bool(UNIT.fullmatch(cell)) for cell in above)
    return (units > 0 and units >= len(said) / 2) or (set(above) == {"-"} and len(above) == len(said))


def _header_index(found: list[Record], matches: list[int]) -> int:
    """The record with most of the expected headers, or else the first that is as full as the table below it."""
    if max(matches) > 1:
        return matches.index(max(matches))
    widths = Counter(len(record.cells) for record in found if len(record.filled) > 1)
    if not widths:
        return matches.index(max(matches))
    width = max(widths, key=lambda n: (widths[n] * n, n))
    fullest = max(len(record.filled) for record in found if len(record.cells) == width)
    full = next(n for n, record in enumerate(found) if len(record.filled) + (not record.cells[0].strip()) >= fullest)
    if len(found[full].cells) == width and list(map(_has_number, found[full : full + 2])) == [False, True]:
        return full
    for index, (record, below) in enumerate(zip(found, [*found[1:], None], strict=True)):
        if len(record.filled) > max(1, fullest / 2) and not (below and _is_title(record, below, width)):
            return index
    return matches.index(max(matches))


def _has_number(record: Record) -> bool:
    return any(NUMBER.fullmatch(cell) for cell in record.filled)


def _is_title(record: Record, below: Record, width: int) -> bool:
    """Whether a record that could be the header is a comment, or has a better header below it."""
    if record.filled[0].endswith(":") or (record.filled[0].startswith("#") and len(record.cells) != width):
        return True
    if _has_number(below) or len(below.cells) != width:
        return False
    is_prose = len(record.cells) != width and len(record.filled[0].split()) > 2
    return is_prose or len(below.filled) > len(record.filled) + (not record.cells[0].strip())


@dataclass(frozen=True)
class Tail:
    end: int  # the offset just past the last row
    notes: list[Record]
    doubtful: list[Record]  # those of the notes that somebody might have meant as rows


def find_tail(data: Bytes, head: Head) -> Tail:
    """Where the rows end: at a run of notes, totals and blank lines that lasts to the end of the file."""
    start, width = head.header.end, head.width
    last = line_at(data, max(start, data.rfind(b"\n", 0, len(data) - 1) + 1), head.delimiter)
    if last.filled and not any(_as_note(last, width, apart) for apart in (False, True)):
        return Tail(len(data), [], [])
    if len(data) - start > TAIL_BYTES:
        start = data.rfind(b"\n", start - 1, len(data) - TAIL_BYTES) + 1
    end, apart = start, False
    notes: list[Record] = []
    doubtful: list[Record] = []
    while start < len(data):
        line = line_at(data, start, head.delimiter)
        if not line.filled:
            apart = True
        elif data[start : line.end].count(b'"') % 2 == 0 and (verdict := _as_note(line, width, apart)):
            notes.append(line)
            doubtful += [line] * (verdict == "doubtful")
        else:
            end, apart, notes, doubtful = line.end, False, [], []
        start = line.end
    return Tail(end, notes, doubtful)


def _as_note(line: Record, width: int, apart: bool) -> str | None:
    """Whether a line is a "sure" note, a "doubtful" one or none. A row that was cut short must not pass for one."""
    first, *others = line.filled
    if TOTAL.fullmatch(first) and all(NUMBER.fullmatch(cell) for cell in others):
        return "doubtful"
    is_full = len(line.cells) == width and len(others) >= width / 2
    if LABELLED_NOTE.match(first) and not (is_full and width > 3):
        return "sure"
    fits = len(line.cells) == width
    if is_full or width == 1 or (fits and others and (not apart or _has_number(line))):
        return None
    words = len(re.findall(r"[^\W\d_]{2,}", first))
    if MARKED_NOTE.match(first) and words and (apart or not _has_number(line)):
        return "sure" if apart or not fits else "doubtful"
    if apart and (words > 2 or first.endswith(":") or (words > 1 and not others)):
        return "sure"
    is_sentence = words > 3 or (words > 1 and (first.endswith(".") or ": " in first))
    return "doubtful" if is_sentence and not _has_number(line) else None
