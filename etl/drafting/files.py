"""Sorts the files that a user names into those that belong together as one source."""

import re
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import takewhile
from pathlib import Path
from typing import Any

from fishhouse.common.errors import FishhouseError
from fishhouse.etl.kinds import KINDS
from fishhouse.etl.sources.expressions import expression
from fishhouse.etl.sources.extracts import Extract, fingerprint, label_of
from fishhouse.etl.sources.headers import header_key, snake_case
from fishhouse.etl.sources.layouts import layout_names, read_layout
from fishhouse.etl.sources.readers import read_parts
from fishhouse.etl.sources.readers.part import File, SeveralTables
from fishhouse.etl.sources.source import Source


@dataclass
class Files:
    """Files of one shape. `choice` is the sheet or record type that is meant, if they hold several tables."""

    paths: dict[str, Path]  # by label, which may name a member of a zip
    headers: list[str]  # of the first that has rows; none if it has none, or cannot be read
    choice: dict[str, Any] = field(default_factory=dict)

    @property
    def name(self) -> str:
        """The table chosen, or what the files' names have in common, without the digits of a year at its end."""
        stems = [snake_case(label.rsplit("/", 1)[-1].split(".")[0]) for label in self.paths]
        shared = takewhile(lambda letters: len(set(letters)) == 1, zip(*stems, strict=False))
        stem = stems[0] if len(stems) == 1 else "".join(letters[0] for letters in shared).rstrip("0123456789")
        stem = next(map(snake_case, self.choice.values()), stem)
        return re.sub(r"^[^a-z]+|[^a-z0-9_]", "", stem)[:40].strip("_")

    @property
    def keys(self) -> dict[str, Any]:
        """Files whose names differ only in digits get a pattern that next year's will match, if no other does."""
        labels, paths = list(self.paths), set(self.paths.values())
        patterns = {label.removesuffix(path.name) + _starred(path.name) for label, path in self.paths.items()}
        first = min(paths)
        if len(paths) > 1 and len(patterns) == 1 and set(first.parent.glob(_starred(first.name))) == paths:
            labels = list(patterns)
        return {"files": labels[0] if len(labels) == 1 else labels} | self.choice

    def extracts(self, folder: Path) -> list[Extract]:
        """Without going through the project's folder, which may not exist yet."""
        extracts = []
        for path in dict.fromkeys(self.paths.values()):
            label = label_of(path, folder)
            members = tuple(name.removeprefix(f"{label}/") for name in self.paths if name.startswith(f"{label}/"))
            extracts.append(replace(fingerprint(path, label), members=members))
        return extracts

    def belongs_with(self, other: "Files") -> bool:
        """The same headers or layout; or the same name but for its digits, and headers that have drifted a little."""
        mine, theirs = set(map(header_key, self.headers)), set(map(header_key, other.headers))
        is_namesake = bool({_starred(label) for label in self.paths} & {_starred(label) for label in other.paths})
        if self.choice != other.choice or not (mine and theirs):
            return self.choice == other.choice and is_namesake
        if layout := layout_of(self.headers):
            return layout == layout_of(other.headers)
        return mine == theirs or (is_namesake and len(mine & theirs) >= 0.7 * len(mine | theirs))


def _starred(name: str) -> str:
    return re.sub(r"[0-9]+", "*", name)


def sort_files(paths: Sequence[Path], folder: Path) -> list[Files]:
    groups: list[Files] = []
    for path in dict.fromkeys(path.parent.resolve() / path.name for path in paths):
        for found in _tables(path, label_of(path, folder), {}):
            if group := next((group for group in groups if group.belongs_with(found)), None):
                group.paths |= found.paths
                group.headers = group.headers or found.headers
            else:
                groups.append(found)
    return groups


def _tables(path: Path, label: str, choice: dict[str, Any]) -> Iterator[Files]:
    with tempfile.TemporaryDirectory(prefix="fishhouse-") as scratch:
        file = File(path, label, Source(kind="table", files=[label], **choice), "", frozenset(), Path(scratch))
        try:
            parts = read_parts(file)
        except SeveralTables as several:
            for option in several.options:
                yield from _tables(path, label, choice | {several.key: option})
            return
        except FishhouseError:  # loading it will say why
            yield Files({label: path}, [], choice)
            return
    for part in parts:
        yield Files({part.label if len(parts) > 1 else label: path}, part.headers if part.lines else [], choice)


def layout_of(headers: list[str]) -> str | None:
    """Of the layouts whose headers are all here, the fullest. A file of catch or fish may repeat those of its trips."""
    present = set(map(header_key, headers))
    fitting = [name for name in layout_names() if _needed(name) <= present]
    return max(fitting, key=lambda name: (read_layout(name)["kind"] != "intercepts", len(_needed(name))), default=None)


@cache
def _needed(layout: str) -> set[str]:
    source = Source(**{"kind": read_layout(layout)["kind"], "layout": layout, "files": ["any"]})
    kind = KINDS[source.kind]
    written = [*source.derive.values(), *source.exclude.values()]
    read = {name for sql in written for name in expression(layout, sql).columns} - {c.name for c in kind.columns}
    unmapped = set(kind.required) - source.columns.keys() - source.derive.keys()
    named = [header for headers in source.columns.values() for header in headers]
    return set(map(header_key, [*named, *source.extra, *read, *unmapped])) - set(map(header_key, source.may_lack))
