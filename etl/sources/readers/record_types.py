"""Files that hold several tables one after another, as ICES DATRAS sends: each line starts with its record type."""

import codecs
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from fishhouse.common.errors import suggest
from fishhouse.common.phrases import listed
from fishhouse.etl.sources.faults import shown
from fishhouse.etl.sources.headers import header_key
from fishhouse.etl.sources.readers.part import File, SeveralTables
from fishhouse.etl.sources.readers.records import Bytes
from fishhouse.etl.sources.readers.sniffing import DELIMITERS, TOTAL

TYPE_HEADERS = ("recordtype", "recordheader", "rectype")
_FIRST_CELL = rf'^(?:\xef\xbb\xbf)?[ "]*({{}})[ "]*[{DELIMITERS}]'
_HEADER = re.compile(_FIRST_CELL.format("record.?type|record.?header|rec.?type").encode(), re.I | re.M)
_LINE = re.compile(_FIRST_CELL.format(rf'[^"\n{DELIMITERS}]*?').encode() + rb"[^\n]*\n?", re.M)


def record_types(data: Bytes) -> list[str]:
    """The types in a file that has a header for each of several. None for any other file."""
    if not _HEADER.search(data[:10_000]):
        return []
    lines = [line for header in _HEADER.finditer(data) if (line := _LINE.match(data, header.start()))]
    if len({header_key(line[0].decode()) for line in lines}) < 2:
        return []
    firsts = (row[1].decode() for line in lines if (row := _LINE.match(data, line.end())))
    return [name for name in dict.fromkeys(firsts) if header_key(name) not in TYPE_HEADERS]


def refuse_several_types(file: File, data: Bytes) -> None:
    if types := record_types(data):
        example = f'record_type = "{types[0]}"'
        problem = f"it holds records of several types ({listed(types)}), each with its own columns."
        advice = f"Declare a source for each, and set the likes of {example} under {file.section}."
        raise SeveralTables(file.error(f"{problem} {advice}"), "record_type", types)


def of_one_type(file: File, data: Bytes, wanted: str) -> File:
    """A copy with those records and their header, each on the line where it was. Other lines are left blank."""
    copy, types, written = file.fresh(), set[str](), 0
    first: _Block | None = None
    with copy.path.open("wb") as out:
        for block in _blocks(file, data):
            types |= block.types.keys()
            if wanted.upper() not in block.types:
                continue
            if others := [(line, name) for name, line in block.types.items() if name != wanted.upper()]:
                line, name = min(others)
                raise file.error(
                    f"a record of type {shown(name)} is among those of {wanted}. Correct or move it.", line
                )
            if header_key((first := first or block).header.decode()) != header_key(block.header.decode()):
                problem = f"these {wanted} records have other columns than those above."
                raise file.error(f"{problem} Split the file in two here.", block.line)
            out.write(b"\n" * (block.line - written - 1) + (block.header if block is first else b"\n") + block.rows)
            written = block.line + block.rows.count(b"\n")
    if not first:
        raise file.error(f'it has no records of type "{wanted}". {suggest(wanted, sorted(types))}')
    return replace(copy, source=file.source.model_copy(update={"header_row": first.line, "encoding": None}))


@dataclass(frozen=True)
class _Block:
    """A header, on its line, and all that follows it up to the next."""

    line: int
    header: bytes
    rows: bytes

    @cached_property
    def types(self) -> dict[str, int]:
        """Each type among the rows, in capitals, with the first line that has it. A note or a total has none."""
        found: dict[str, int] = {}
        for line, row in enumerate(self.rows.split(b"\n"), self.line + 1):
            if (cell := _LINE.match(row)) and 0 < len(cell[1]) < 10 and not TOTAL.fullmatch(cell[1].decode()):
                found.setdefault(cell[1].decode().upper(), line)
        return found


def _blocks(file: File, data: Bytes) -> Iterator[_Block]:
    starts = [header.start() for header in _HEADER.finditer(data)]
    if not starts:
        raise file.error("its records have no header that starts with RecordType. Add one above each type.")
    line = 1 + data[: starts[0]].count(b"\n")
    for start, end in pairwise([*starts, len(data)]):
        header, _, rows = data[start:end].removeprefix(codecs.BOM_UTF8).partition(b"\n")
        yield _Block(line, header + b"\n", rows)
        line += 1 + rows.count(b"\n")
