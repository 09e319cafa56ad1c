"""Files that hold several tables one after another, as ICES DATRAS sends: each line starts with its record type."""

import re
from dataclasses import replace

from fishhouse.common.errors import suggest
from fishhouse.common.phrases import listed
from fishhouse.etl.sources.headers import header_key
from fishhouse.etl.sources.readers.part import File, SeveralTables
from fishhouse.etl.sources.readers.records import Bytes
from fishhouse.etl.sources.readers.sniffing import DELIMITERS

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
    copy, types = file.fresh(), set()
    above: tuple[int, bytes] | None = None  # the latest header, and its line
    header: tuple[int, bytes] | None = None
    written = 0
    with copy.path.open("wb") as out:
        for number, line in enumerate(re.finditer(rb"[^\n]+\n?|\n", data), 1):
            type_ = cell[1].decode() if (cell := _LINE.match(line[0])) else None
            if _HEADER.match(line[0]):
                above = (number, line[0])
            elif type_ is not None and type_.casefold() != wanted.casefold():
                types.add(type_)
            elif type_ is not None or (header and written == number - 1):  # a line cut short stays, to be refused
                if not above or (header and header_key(header[1].decode()) != header_key(above[1].decode())):
                    raise _without_header(file, wanted, number, is_first=not above)
                if not header:
                    header, written = above, above[0]
                    out.write(b"\n" * (written - 1) + header[1].removeprefix(b"\xef\xbb\xbf"))
                out.write(b"\n" * (number - written - 1) + line[0])
                written = number
    if not header:
        raise file.error(f'it has no records of type "{wanted}". {suggest(wanted, sorted(types))}')
    return replace(copy, source=file.source.model_copy(update={"header_row": header[0], "encoding": None}))


def _without_header(file: File, wanted: str, line: int, *, is_first: bool) -> Exception:
    if is_first:
        return file.error(f"the {wanted} records have no header. Add one above them that starts with RecordType.", line)
    return file.error(f"these {wanted} records have other columns than those above. Split the file in two here.", line)
