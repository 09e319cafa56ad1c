"""Brings a text file to UTF-8 with one kind of line end. A file that is so already is not copied."""

import codecs
import io
import re
from dataclasses import dataclass

from fishhouse.common.errors import DataError
from fishhouse.etl.sources.readers.part import File

CHUNK = 1 << 22
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
UNDECODED = "\udfff"  # stands for bytes that mean nothing in the encoding
STRAY_BYTES = re.compile(r"[\udc80-\udcff][^\0-\x7f]*")  # from a byte that is not UTF-8 to the next that is ASCII


def _as_undecoded(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return UNDECODED, error.end


codecs.register_error("fishhouse.undecoded", _as_undecoded)


@dataclass(frozen=True)
class Text:
    file: File
    line_ends: int
    encoding: str = "UTF-8"


def as_utf8(file: File) -> Text:
    with file.path.open("rb") as opened:
        start = opened.read(4096)
    mark = next((mark for mark in MARKS if start.startswith(mark)), b"")
    encoding = codecs.lookup(file.source.encoding or _wide_encoding(start, mark) or "utf-8").name
    if encoding in ("utf-16", "utf-32"):
        encoding = _wide_encoding(start, mark) or f"{encoding}-le"
    if (
        encoding == "utf-8"
        and mark in (b"", codecs.BOM_UTF8)
        and (ends := _plain_line_ends(file, len(mark))) is not None
    ):
        return Text(file, ends)
    return _rewritten(file, encoding, len(mark))


def _wide_encoding(start: bytes, mark: bytes) -> str | None:
    """UTF-16 or UTF-32, told by the zero bytes that they give to digits and line ends. A mark alone can be false."""
    body = start[len(mark) :]
    if b"\0" not in body:
        return None
    if MARKS.get(mark, "").startswith("utf-32"):
        return MARKS[mark]
    even, odd = body[0::2].count(0), body[1::2].count(0)
    if max(even, odd) > len(body) / 8 and min(even, odd) < len(body) / 16:
        return "utf-16-le" if odd > even else "utf-16-be"
    return MARKS.get(mark)


def _plain_line_ends(file: File, skip: int) -> int | None:
    """The number of line ends, if the file is clean UTF-8 and they are all of one kind."""
    feeds = returns = pairs = 0
    with file.path.open("rb") as opened:
        opened.seek(skip)
        while chunk := opened.read(CHUNK) + opened.readline(CHUNK):
            if b"\0" in chunk or b"\x1a" in chunk or not (chunk.isascii() or _is_clean_utf8(chunk)):
                return None
            feeds += chunk.count(b"\n")
            if b"\r" in chunk:
                returns += chunk.count(b"\r")
                pairs += chunk.count(b"\r\n")
    return feeds if returns == pairs and pairs in (0, feeds) else None


def _is_clean_utf8(chunk: bytes) -> bool:
    try:
        decoded = chunk.decode()
    except UnicodeDecodeError:
        return False
    return "\ufeff" not in decoded and "ï»¿" not in decoded


def _rewritten(file: File, encoding: str, skip: int) -> Text:
    guessing = encoding == "utf-8" and not file.source.encoding
    copy, ends = file.fresh(), 0
    with file.path.open("rb") as opened, copy.path.open("wb") as out:
        opened.seek(skip)
        stream = io.TextIOWrapper(opened, encoding, "surrogateescape" if guessing else "fishhouse.undecoded")
        while chunk := stream.read(CHUNK) + stream.readline(CHUNK):
            if len(chunk) < CHUNK:
                chunk = chunk.rstrip("\0\x1a")  # old programs mark or pad the end of a file
            if guessing and not chunk.isascii():
                chunk = STRAY_BYTES.sub(_as_windows_1252, chunk)
            for char in ("\0", UNDECODED):
                if char in chunk:
                    raise _undecodable(file, char, ends + chunk.count("\n", 0, chunk.index(char)) + 1)
            out.write(chunk.replace("\ufeff", "").replace("ï»¿", "").encode())
            ends += chunk.count("\n")
    return Text(copy, ends, "UTF-8 or Windows-1252" if guessing else encoding.upper())


def _as_windows_1252(stray: re.Match[str]) -> str:
    """Agencies paste files together, so one may mix UTF-8 with Windows-1252, whatever its byte-order mark says.

    A whole word of such bytes is no Western text, but Cyrillic, Chinese or the like.
    """
    decoded = stray[0].encode("utf-8", "surrogateescape").decode("cp1252", "fishhouse.undecoded")
    return UNDECODED if len(decoded) > 3 and sum(map(str.isalpha, decoded)) > 2 else decoded


def _undecodable(file: File, char: str, line: int) -> DataError:
    if char == "\0":
        problem = "it holds zero bytes, so it is damaged, is not text, or is in another encoding."
        return file.error(f"{problem} Export it again as CSV, or set encoding under {file.section}.", line)
    tried = file.source.encoding or "UTF-8, UTF-16 or Windows-1252"
    advice = f'Save it as UTF-8, or set encoding (such as "cp1251" or "mac-roman") under {file.section}.'
    return file.error(f"the text is not {tried}. {advice}", line)
