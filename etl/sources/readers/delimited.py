"""Reads CSV and its relatives. DuckDB reads the rows; lines that it would refuse or miscount are tidied for it."""

import csv
import io
import mmap
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from fishhouse.common.phrases import counted
from fishhouse.common.quoting import text
from fishhouse.etl.sources.faults import shown
from fishhouse.etl.sources.readers.decoding import as_utf8
from fishhouse.etl.sources.readers.part import MAX_LINE_BYTES, File, Part, Scan
from fishhouse.etl.sources.readers.record_types import of_one_type, refuse_several_types
from fishhouse.etl.sources.readers.records import Bytes, Record, records
from fishhouse.etl.sources.readers.sniffing import NUMBER, Head, find_head, find_tail

MAX_MALFORMED = 100_000
LAST_ROWS_OF_SHEETS = (65_536, 1_048_576)


def read_delimited(file: File, delimiter: str | None = None) -> Part:
    decoded = as_utf8(file)
    file, line_ends = decoded.file, decoded.line_ends
    with mapped(file) as data:
        if not file.source.record_type:
            refuse_several_types(file, data)
        elif data:
            file = of_one_type(file, data, file.source.record_type)
            line_ends = as_utf8(file).line_ends
    with mapped(file) as data:
        if not (head := find_head(file, data, delimiter or file.source.delimiter)):
            return Part(file.label, findings=[("empty_file", {"names": [file.label]})])
        tail = find_tail(data, head)
        below = data[tail.end :].count(b"\n") - (data[tail.end - 1 : tail.end] != b"\n")
        is_bare = tail.end == len(data)
    first_line, last_line = head.line + head.header.lines, line_ends - below
    part = Part(file.label, _headers(file, head), None, first_line, last_line - first_line + 1, head.delimiter)
    part.remarks = [f"read as {decoded.encoding}"] * (decoded.encoding != "UTF-8")
    part.remarks += [f"header on line {head.line}"] * (head.line > 1)
    part.units = head.units
    part.remarks += ["a row of units left out"] * bool(head.units)
    part.remarks += [f"notes below line {last_line} left out"] * bool(tail.notes)
    for note in tail.doubtful:
        reads = f"{shown(' '.join(note.filled))} in {file.label}"
        part.findings.append(("line_taken_for_note", {"n": 1, "names": [reads]}))
    if last_line in LAST_ROWS_OF_SHEETS:
        part.findings.append(("file_ends_at_sheet_limit", {"file": file.label, "line": last_line}))
    if not part.lines:
        return part
    if not is_bare or head.width > len(part.headers):
        return _tidied(file, head, tail.end, part)
    scan = _scan(file, head.delimiter, len(part.headers), first_line - 1)
    return replace(part, scan=scan, retry=lambda: _tidied(file, head, tail.end, part))


@contextmanager
def mapped(file: File) -> Iterator[Bytes]:
    if not file.path.stat().st_size:
        yield b""
        return
    with file.path.open("rb") as opened, mmap.mmap(opened.fileno(), 0, access=mmap.ACCESS_READ) as data:
        yield data


def _headers(file: File, head: Head) -> list[str]:
    """A header for each cell of a row. It is blank where the file gives none."""
    file.check_width(max(record.extent for record in [head.header, *head.rows]))
    if all(NUMBER.fullmatch(cell) for cell in head.header.filled) and not file.source.header_row:
        problem = "the table starts with numbers, so it seems to have no header."
        raise file.error(f"{problem} Add one, or if this is it, set header_row under {file.section}.", head.line)
    headers = [" ".join(cell.split()) for cell in head.header.cells]
    return (headers + [""] * head.width)[: min(head.width, head.header.extent + 100)]


def _scan(file: File, delimiter: str, width: int, skip: int) -> Scan:
    # With the usual nullstr, DuckDB lets a row have one cell too many if the last is empty. That hides shifted rows.
    columns = ", ".join(f"c{n}: 'VARCHAR'" for n in range(width))
    options = (
        f"auto_detect = false, header = false, skip = {skip}, "
        f"delim = {text(delimiter)}, quote = '\"', escape = '\"', nullstr = '\x1a', columns = {{{columns}}}, "
        f"strict_mode = true, compression = 'none', hive_partitioning = false, max_line_size = {MAX_LINE_BYTES}"
    )
    return Scan(", ".join(f"nullif(c{n}, '')" for n in range(width)), "read_csv", options, file.literal())


def _tidied(file: File, head: Head, end: int, part: Part) -> Part:
    """A copy with exactly one row for each line, so that a row's position still gives its line in the file.

    Runs of regular lines are copied whole. Any other is padded or cut to the width of a row, and a record of several
    lines is followed by as many empty rows.
    """
    copy, width, malformed = file.fresh(), len(part.headers), []
    regular = _regular_lines(head.delimiter, width)
    position, line, empty = head.header.end, part.first_line, _written([""] * width, head.delimiter)
    widths = _harmless_widths(head)
    with mapped(file) as data, copy.path.open("wb") as out:
        while position < end:
            if run := regular.match(data, position, end):
                position, line = run.end(), line + run[0].count(b"\n")
                out.write(run[0].replace(b"\r\n", b"\n"))
                continue
            record = next(records(data, position, head.delimiter))
            if record.end - record.start > MAX_LINE_BYTES:
                raise file.too_long(line)
            if problem := _problem(record, width, widths):
                malformed.append((line, data[position : record.end].decode("utf-8", "replace").strip(), problem))
                _give_up_if_hopeless(file, malformed)
            row = _written((record.cells + [""] * width)[:width], head.delimiter)
            out.write(row + empty * (record.lines - 1))
            position, line = record.end, line + record.lines
    scan = _scan(copy, head.delimiter, width, 0)
    return replace(part, scan=scan, lines=line - part.first_line, malformed=malformed, retry=None)


def _regular_lines(delimiter: str, width: int) -> re.Pattern[bytes]:
    mark = re.escape(delimiter)
    cell = rf'(?:"(?>(?:[^"\n]++|"")*)"|[^"{mark}\r\n]*+)'
    line = rf"(?=[^\r\n][^\n]{{0,{MAX_LINE_BYTES // 2}}}+\n){cell}(?:{mark}{cell}){{{width - 1}}}\r?\n"
    return re.compile(rf"(?>(?:{line}){{1,10000}})".encode())


def _harmless_widths(head: Head) -> set[int]:
    """The numbers of cells that a row may have, if those beyond the columns are empty.

    One delimiter too many could also be an unquoted comma in a row whose last value is blank, so it is let pass only
    in a file whose last column is always filled.
    """
    widths = {head.width, len(head.header.cells)}
    if all(row.extent == head.width for row in head.rows):
        widths.add(head.width + 1)
    return widths


def _problem(record: Record, width: int, widths: set[int]) -> str | None:
    if record.bad_quote:
        return "has a quotation mark that is not closed where its value ends"
    if record.filled and (len(record.cells) not in widths or record.extent > width):
        return f"has {counted(len(record.cells), 'field')}, where the header has {width}"
    return None


def _give_up_if_hopeless(file: File, malformed: list[tuple[int, str, str]]) -> None:
    if len(malformed) > MAX_MALFORMED:
        line, content, problem = malformed[0]
        advice = f"Check delimiter and header_row under {file.section}."
        raise file.error(f"{shown(content)} {problem}, and over {MAX_MALFORMED:,} more rows are as bad. {advice}", line)


def _written(cells: list[str], delimiter: str) -> bytes:
    row = io.StringIO()
    csv.writer(row, delimiter=delimiter, quoting=csv.QUOTE_ALL, lineterminator="\n").writerow(cells)
    return row.getvalue().encode()
