"""Reading the text that people write, the project file, SQL and the text of papers, however their editor saved it."""

import codecs
import re
import tomllib
from pathlib import Path
from typing import Any

from fishhouse.common.errors import ProjectError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_COMMENT_OR_STRING = re.compile(
    r"""\#[^\n]*|\"\"\"(?:\\.|[^\\])*?\"{3,5}|'''.*?'{3,5}|"(?:\\.|[^"\\\n])*"|'[^'\n]*'""", re.DOTALL
)


def read_text(path: Path) -> str:
    try:
        return decode(path.read_bytes(), path.name)
    except OSError as error:
        raise ProjectError(f"{path} cannot be read: {error.strerror}.") from None


def decode(content: bytes, place: str) -> str:
    """Text with plain line ends and no byte-order mark."""
    content = content.removeprefix(codecs.BOM_UTF8)
    try:
        encoding = _encoding_of(content)
        text = content.decode(encoding)
    except UnicodeError:
        raise ProjectError(f"{place} is not plain text. Save it as text, in UTF-8.") from None
    if encoding == "cp1252" and not content.decode("utf-8", "ignore").isascii():
        line = content.decode("utf-8", "replace").partition("\ufffd")[0].count("\n") + 1
        raise ProjectError(
            f"{place}, line {line}: this is not UTF-8, but other parts are. Retype it and save in UTF-8."
        )
    return re.sub(r"\r+\n|\r", "\n", text.lstrip("\ufeff").rstrip("\x1a\0"))


def append_text(path: Path, text: str) -> None:
    """Add a paragraph to a file, or start one, in the encoding and line ends that it has."""
    content = path.read_bytes() if path.exists() else b""
    encoding = _encoding_of(content)
    line_end = "\r\n" if b"\r" in content else "\n"
    try:
        addition = (("\n" if content else "") + text).replace("\n", line_end).encode(encoding)
    except UnicodeError:
        raise ProjectError(f"{path} cannot hold the letters to be added. Save it in UTF-8, and try again.") from None
    with path.open("ab") as file:
        file.write(addition)


def read_toml(path: Path) -> dict[str, Any]:
    text = _plain_spaces(read_text(path))
    try:
        tables = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise ProjectError(_explain(path.name, text, str(error))) from None
    _refuse_swallowed_backslashes(path.name, text)
    return tables


def _encoding_of(content: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    if b"\0" in content[:2]:
        return "utf-16-be" if content[0] == 0 else "utf-16-le"
    if b"\0" in content.rstrip(b"\0"):
        raise UnicodeError
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8"


def _plain_spaces(text: str) -> str:
    """Outside strings, make ordinary the no-break and invisible spaces that come with text pasted from a page."""
    pattern = f"({_COMMENT_OR_STRING.pattern})|[\u00a0\u2007\u202f\u200b\ufeff\u3000]"
    return re.sub(pattern, lambda found: found[1] or " ", text, flags=re.DOTALL)


def _refuse_swallowed_backslashes(name: str, text: str) -> None:
    """In "data\\tows.csv", TOML would read a tab and "ows.csv"."""
    for found in _COMMENT_OR_STRING.finditer(text):
        if re.fullmatch(r'"[^"]*\.(\w{2,8}|\*)"', found[0]) and re.search(r"\\[btnfr]", found[0].replace("\\\\", "")):
            line = text.count("\n", 0, found.start()) + 1
            if not re.search(r"(?i)\bselect\b", found[0]):
                raise ProjectError(_explain(name, text, f"A backslash starts an escape (at line {line}, column 1)"))


def _explain(name: str, text: str, message: str) -> str:
    """TOML's complaint, with the line itself and the likely fix."""
    lines = text.rstrip().split("\n")
    found = re.search(r" \(at (?:line (\d+), column \d+|end of document)\)", message)
    number = min(int(found[1]), len(lines)) if found and found[1] else len(lines)
    line, complaint = lines[number - 1].strip(), message[: found.start()] if found else message
    return f"{name}, line {number}: {complaint}.\n    {line[:200]}\n{_fix(line, complaint)}"


def _fix(line: str, complaint: str) -> str:
    bare = _COMMENT_OR_STRING.sub("", line)
    if line.startswith("```"):
        return "Remove this line, which marked the text as code on the page that it was copied from."
    if line.startswith("{\\rtf"):
        return "This is rich text. Save the file as plain text."
    if re.search("[“”‘’„]", bare) or (re.search("[“”]", line) and '"' in bare):
        return 'Replace the curly quotes with straight ones ("), and edit the file in a plain-text editor.'
    if "\\" in line:
        return "Write the path with forward slashes (data/tows.csv), or in single quotes ('data\\tows.csv')."
    if re.search("twice|overwrite|Duplicate", complaint):
        return "A table or key can be given only once. Remove or rename one of the two."
    if re.search("[–—−]", bare):
        return "Replace the long dash with a plain one (-)."
    if re.search(r"=\s*(True|False|TRUE|FALSE)\b", bare):
        return "Write true and false in lower case."
    if line.startswith("[") and "=" not in line:
        return 'Write a heading as [sources.name]; a name with spaces or dots goes in quotes: [sources."my name"].'
    return 'Write key = value, with text in "quotes", lists in [brackets] with commas, and each { table } on one line.'
