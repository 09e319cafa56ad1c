"""Drafts the sources of a project file from the headers of extracts, for the user to confirm."""

import json
import re
import tempfile
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import takewhile
from pathlib import Path
from typing import Any

from fishhouse.common.errors import FishhouseError
from fishhouse.etl.kinds import COLUMNS, KINDS
from fishhouse.etl.kinds.units import family
from fishhouse.etl.sources.extracts import Extract, fingerprint, label_of
from fishhouse.etl.sources.guessing import Guess, guess_sources
from fishhouse.etl.sources.headers import header_key, snake_case, unused
from fishhouse.etl.sources.loader import load_source
from fishhouse.etl.sources.readers import read_parts
from fishhouse.etl.sources.readers.part import File
from fishhouse.etl.sources.source import Source
from fishhouse.etl.warehouse import meta
from fishhouse.etl.warehouse.file import connect

PREFACE = (
    "These sources were drafted from the headers of your files.",
    "Confirm each kind, column and unit, then run: fishhouse check",
)
PROBLEMS_SHOWN = 8


def draft_sources(paths: Sequence[Path], folder: Path) -> str:
    """TOML for a project in `folder`. Files with the same headers make one source, and each draft is tried out."""
    groups: dict[frozenset[str], tuple[list[str], dict[str, Path]]] = {}
    folder = folder.resolve()  # through a link, ".." would lead somewhere else
    for path in (path.parent.resolve() / path.name for path in paths):
        for label, headers in _tables(path, label_of(path, folder)):
            key = frozenset(map(header_key, headers)) or frozenset([label])
            groups.setdefault(key, (headers, {}))[1][label] = path
    blocks, taken = [_comment(PREFACE)], set[str]()
    for headers, files in groups.values():
        guesses = guess_sources(headers)
        for guess in guesses:
            name = unused(guess.kind if len(guesses) > 1 else _name(list(files)) or guess.kind, taken)
            keys = _keys(guess, list(files))
            remarks = [*_remarks(guess, headers), *_trial(name, keys, files, folder)]
            settings = [f"{key} = {_toml(value)}" for key, value in keys.items()]
            blocks.append("\n".join(filter(None, [f"[sources.{name}]", *settings, _comment(remarks)])))
    return "\n\n".join(blocks) + "\n"


def _tables(path: Path, label: str) -> list[tuple[str, list[str]]]:
    """The label and headers of each table in a file. One that cannot be read has none, and its trial says why."""
    with tempfile.TemporaryDirectory(prefix="fishhouse-") as scratch:
        file = File(path, label, Source(kind="table", files=[label]), "", frozenset(), Path(scratch))
        try:
            parts = read_parts(file)
        except FishhouseError:
            return [(label, [])]
    return [(part.label if len(parts) > 1 else label, list(filter(None, part.headers))) for part in parts]


def _name(labels: list[str]) -> str:
    """What the files' names have in common, without the digits of a year at its end."""
    stems = [snake_case(label.rsplit("/", 1)[-1].split(".")[0]) for label in labels]
    shared = takewhile(lambda letters: len(set(letters)) == 1, zip(*stems, strict=False))
    stem = stems[0] if len(stems) == 1 else "".join(letters[0] for letters in shared).rstrip("0123456789")
    return re.sub(r"^[^a-z]+|[^a-z0-9_]", "", stem)[:40].strip("_")


def _keys(guess: Guess, labels: list[str]) -> dict[str, Any]:
    columns = {
        name: headers[0] if len(headers) == 1 else headers
        for name, headers in guess.columns.items()
        if list(map(header_key, headers)) != [header_key(name)]
    }
    units = {name: unit for name, unit in guess.units.items() if unit != COLUMNS[name].unit}
    files = labels[0] if len(labels) == 1 else labels
    keys = {"kind": guess.kind, "layout": guess.layout, "files": files, "columns": columns, "units": units}
    return {key: value for key, value in keys.items() if value}


def _remarks(guess: Guess, headers: list[str]) -> Iterator[str]:
    if guess.kind == "table":
        kinds = ", ".join(name for name, kind in KINDS.items() if kind.required and not kind.input_only)
        yield f"No other kind fits these headers. To use one ({kinds}), set kind and map its columns."
    for name, (header, *_) in guess.columns.items():
        if (unit := COLUMNS[name].unit) and name not in guess.units:
            units = " or ".join(f'"{other}"' for other in family(unit) if other != unit)
            yield f"CONFIRM that {header} is in {unit}. If not, set {name} = {units} under units."
    used = {header for found in guess.columns.values() for header in found}
    if not guess.layout and (others := [header for header in headers if header not in used]):
        yield ("Other headers, which extra = [...] would carry along: " if used else "Headers: ") + ", ".join(others)


def _trial(name: str, keys: dict[str, Any], files: dict[str, Path], folder: Path) -> list[str]:
    """What loading the draft has to say."""
    with tempfile.TemporaryDirectory(prefix="fishhouse-") as scratch, connect(Path(scratch, "trial.db")) as db:
        meta.create(db)
        try:
            load_source(db, name, Source(**keys), _extracts(files, folder))
        except FishhouseError as error:
            lines = str(error).splitlines()
            shown = lines if len(lines) <= PROBLEMS_SHOWN else [*lines[: PROBLEMS_SHOWN - 3], "...", *lines[-2:]]
            return ["As drafted, this does not load:", *shown]
        return [message for (message,) in db.execute("SELECT message FROM meta.warnings").fetchall()]


def _extracts(files: dict[str, Path], folder: Path) -> list[Extract]:
    """Without going through the project's folder, which may not exist yet."""
    extracts = []
    for path in dict.fromkeys(files.values()):
        label = label_of(path, folder)
        members = tuple(name.removeprefix(f"{label}/") for name in files if name.startswith(f"{label}/"))
        extracts.append(replace(fingerprint(path, label), members=members))
    return extracts


def _toml(value: str | list[str] | dict[str, Any]) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_toml(item)}" for key, item in value.items()) + " }"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def _comment(remarks: Iterable[str]) -> str:
    printable = ("".join(char if char.isprintable() else " " for char in remark) for remark in remarks)
    return "\n".join(textwrap.fill(remark, 120, initial_indent="# ", subsequent_indent="#   ") for remark in printable)
