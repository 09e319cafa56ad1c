"""Finds the files that a source names, and fingerprints them."""

import glob
import hashlib
import os
import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path

from fishhouse.common.errors import DataError, suggest
from fishhouse.etl.sources.source import Source

# Lock files of Excel and LibreOffice, and what macOS and Windows leave in folders.
LITTER = ("~$", ".", "Thumbs.db", "desktop.ini")


@dataclass(frozen=True)
class Extract:
    path: Path
    label: str  # the path as messages and the warehouse give it: relative to the project, with forward slashes
    sha256: str
    bytes: int
    members: tuple[str, ...] = ()  # of a zip, the files to read; all if none is named


def find_extracts(name: str, source: Source, folder: Path) -> list[Extract]:
    """The source's files in the order of their names. A file that two patterns match counts once."""
    found: dict[str, Path] = {}
    members: dict[str, list[str]] = {}
    problems = []
    for pattern in source.files:
        paths, member = _matches(pattern, folder), "*"
        if not paths and (inside := re.fullmatch(r"(.+?\.zip)[/\\](.+)", pattern, re.IGNORECASE)):
            paths, member = _matches(inside[1], folder), inside[2].replace("\\", "/")
        for path in paths:
            found[label_of(path, folder)] = path
            members.setdefault(label_of(path, folder), []).append(member)
        if not paths:
            problems.append(f'[sources.{name}] files: no file matches "{pattern}". {_advice(pattern, folder)}')
    if problems:
        raise DataError("\n".join(problems))
    chosen = {label: () if "*" in names else tuple(names) for label, names in members.items()}
    with ThreadPoolExecutor(os.cpu_count()) as cores:
        extracts = cores.map(lambda label: fingerprint(found[label], label), sorted(found))
        return [replace(extract, members=chosen[extract.label]) for extract in extracts]


def label_of(path: Path, folder: Path) -> str:
    try:
        label = Path(os.path.relpath(path, folder)).as_posix()
    except ValueError:  # on another Windows drive
        label = path.as_posix()
    return os.fsencode(label).decode("utf-8", "replace")


def fingerprint(path: Path, label: str) -> Extract:
    try:
        with path.open("rb") as file:
            return Extract(path, label, hashlib.file_digest(file, "sha256").hexdigest(), file.tell())
    except OSError as error:
        raise DataError(f"{label} cannot be opened: {error.strerror}. Check its permissions, or close it.") from None


def _matches(pattern: str, folder: Path) -> list[Path]:
    """A file of exactly that name, or else those that it matches as a glob. Windows' backslashes work anywhere."""
    for spelling in (pattern, pattern.replace("\\", "/")):
        spelling = os.path.expanduser(spelling)  # noqa: PTH111 (Path.expanduser fails on a name like ~old.csv)
        if os.path.isfile(folder / spelling):  # noqa: PTH113 (Path.is_file fails on a name that is too long)
            return [folder / spelling]
        for wildcards in (spelling, spelling.replace("[", "[[]")):
            paths = [folder / match for match in glob.glob(wildcards, root_dir=folder, recursive=True)]  # noqa: PTH207
            # A broken link is kept, so that it is reported and a year does not go missing in silence.
            if files := [path for path in paths if _is_extract(path)]:
                return files
    return []


def _is_extract(path: Path) -> bool:
    return (path.is_file() or not path.exists()) and not path.name.startswith(LITTER)


def _advice(pattern: str, folder: Path) -> str:
    wanted = folder / pattern.replace("\\", "/")
    try:
        if wanted.is_dir():
            return f'It is a folder: name the files in it, as in "{pattern.rstrip("/")}/*.csv".'
        if beside := [label_of(path, folder) for path in wanted.parent.iterdir() if _is_extract(path)]:
            return suggest(pattern, beside)
    except (OSError, ValueError):
        pass
    return "Paths are relative to the folder of the project file."
