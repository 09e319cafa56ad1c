"""Unpacks zip and gzip files into the scratch folder, within the limits."""

import bz2
import gzip
import lzma
import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import replace
from fnmatch import fnmatchcase
from io import BufferedIOBase
from pathlib import PurePosixPath
from typing import IO

from fishhouse.common.errors import suggest
from fishhouse.etl.sources.extracts import LITTER
from fishhouse.etl.sources.headers import unused
from fishhouse.etl.sources.readers.part import MAX_PACKING_RATIO, MAX_UNPACKED_BYTES, SMALL_UNPACKED_BYTES, File

ZIP = (b"PK\x03\x04", b"PK\x05\x06")
GZIP, BZIP2, XZ = b"\x1f\x8b", b"BZh91AY", b"\xfd7zXZ"
DOCUMENTS = re.compile(
    r"(^|/)(__MACOSX/|read.?me|licen[cs]e|disclaimer)|\.(pdf|docx?|rtf|md|html?|xml|json|png|jpe?g|sas|r)$", re.I
)
DAMAGE = (zipfile.BadZipFile, lzma.LZMAError, zlib.error, EOFError, NotImplementedError, UnicodeDecodeError, OSError)


def is_stream(start: bytes) -> bool:
    return start.startswith((GZIP, BZIP2, XZ))


def unpack_stream(file: File, start: bytes) -> File:
    opener = gzip.GzipFile if start.startswith(GZIP) else bz2.BZ2File if start.startswith(BZIP2) else lzma.LZMAFile
    with opener(file.path) as stream:
        return _copy(stream, file, file.label)


def unzip(file: File, patterns: tuple[str, ...]) -> Iterator[File]:
    """The members that the patterns name or, without any, all but the documents that come with the data."""
    with zipfile.ZipFile(file.path) as archive:
        members = _chosen(file, archive, patterns)
        check_size(file, sum(member.file_size for member in members))
        labels: set[str] = set()
        for member in members:
            if member.flag_bits & 1:
                raise file.error("it is protected by a password. Unpack it, and name the files that it holds.")
            with archive.open(member) as stream:
                yield _copy(stream, file, unused(f"{file.label}/{member.filename}", labels))


def check_size(file: File, unpacked: int) -> None:
    limit = min(MAX_UNPACKED_BYTES, max(SMALL_UNPACKED_BYTES, MAX_PACKING_RATIO * file.path.stat().st_size))
    if unpacked > limit:
        raise file.error(
            f"it unpacks to more than {limit / 1e6:,.0f} MB, the limit for a file of its size. "
            "If it really is an extract, unpack it yourself or export it as CSV."
        )


def _chosen(file: File, archive: zipfile.ZipFile, patterns: tuple[str, ...]) -> list[zipfile.ZipInfo]:
    members = sorted(archive.infolist(), key=lambda member: member.filename)
    members = [m for m in members if not m.is_dir() and not PurePosixPath(m.filename).name.startswith(LITTER)]
    if not patterns:
        if not (tables := [member for member in members if not DOCUMENTS.search(member.filename)]):
            raise file.error("the zip holds no tables. Fetch it again.")
        return tables
    names, wanted = [member.filename for member in members], set()
    for pattern in patterns:
        if not (matches := {name for name in names if name == pattern or fnmatchcase(name, pattern)}):
            raise file.error(f'nothing in it matches "{pattern}". {suggest(pattern, names)}')
        wanted |= matches
    return [member for member in members if member.filename in wanted]


def _copy(stream: IO[bytes] | BufferedIOBase, file: File, label: str) -> File:
    unpacked = replace(file.fresh(), label=label)
    with unpacked.path.open("wb") as copy:
        while chunk := stream.read(1 << 22):
            copy.write(chunk)
            check_size(file, copy.tell())
    return unpacked
