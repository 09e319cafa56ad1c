"""Opens a file of any supported format as tables of text. The format is told from the content, not the name."""

import errno
from collections.abc import Iterator

from fishhouse.etl.sources.readers.archives import DAMAGE, ZIP, is_stream, unpack_stream, unzip
from fishhouse.etl.sources.readers.delimited import read_delimited
from fishhouse.etl.sources.readers.part import File, Part
from fishhouse.etl.sources.readers.sheets import XLS
from fishhouse.etl.sources.readers.typed import SAS7BDAT, XPORT, read_parquet, read_sas
from fishhouse.etl.sources.readers.workbooks import is_workbook, read_workbook

MAX_NESTING = 3
NOT_TABLES = {
    (b"%PDF",): "a PDF",
    (b"\x89PNG", b"\xff\xd8\xff", b"GIF8"): "a picture",
    (b"RDX2\n", b"RDX3\n", b"X\n\x00\x00\x00"): "an R data file",
    (b"SQLite format", b"\x00\x01\x00\x00Standard "): "a database",
    (b"<!doctype", b"<!DOCTYPE", b"<html", b"<HTML", b"<?xml", b"<table"): "a web page or XML",
    (b'{"', b"{\n", b"{\r", b"[{", b"[\n", b"[\r"): "JSON",
    (b"version https://git-lfs",): "a Git LFS pointer",
    (b"7z\xbc\xaf", b"Rar!\x1a"): "an archive other than zip or gzip",
}


def read_parts(file: File, members: tuple[str, ...] = ()) -> list[Part]:
    """The tables of a file: one, unless it is a zip of several, of which `members` may choose some."""
    try:
        return list(_parts(file, members, 0))
    except DAMAGE as error:
        if isinstance(error, OSError) and error.errno == errno.ENOSPC:
            problem = f"there is no room to unpack or convert it in {file.scratch.parent}."
            raise file.error(f"{problem} Free some, or point the TMPDIR variable at another folder.") from None
        raise file.error(f"it cannot be read or unpacked ({error}). It may be damaged: fetch it again.") from None


def _parts(file: File, members: tuple[str, ...], depth: int) -> Iterator[Part]:
    with file.path.open("rb") as opened:
        start = opened.read(512)
    if depth > MAX_NESTING:
        raise file.error(f"it is packed more than {MAX_NESTING} times over. Unpack it.")
    if is_stream(start):
        yield from _parts(unpack_stream(file, start), members, depth + 1)
    elif not start.startswith(ZIP):
        yield _read_table(file, start)
    elif is_workbook(file):
        yield read_workbook(file)
    else:
        for member in unzip(file, members):
            yield from _parts(member, (), depth + 1)


def _read_table(file: File, start: bytes) -> Part:
    if start.startswith(b"PAR1") and not start[4:5].isalnum():
        return read_parquet(file)
    if start.startswith(XLS):
        return read_workbook(file)
    if start.startswith((SAS7BDAT, XPORT)):
        return read_sas(file, transport=start.startswith(XPORT))
    bare = start.removeprefix(b"\xef\xbb\xbf").lstrip()
    found = [what for marks, what in NOT_TABLES.items() if bare.startswith(marks)]
    if found := found or ["a tar archive"] * (start[257:262] == b"ustar"):
        raise file.error(f"it is {found[0]}, not a table that Fishhouse reads. Export it as CSV, xlsx or Parquet.")
    return read_delimited(file)
