"""One table of a drafted project file, with what was guessed noted beside each key."""

import json
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

WIDTH = 120


@dataclass
class Block:
    section: str
    name: str
    keys: dict[str, Any] = field(default_factory=dict)
    guesses: dict[str, str] = field(default_factory=dict)  # by key, such as "units.length_mm"
    remarks: list[str] = field(default_factory=list)
    works: bool = True  # one that does not is written as comments, so that the rest can run

    def guess(self, key: str, value: Any, why: str) -> None:
        table, _, name = key.rpartition(".")
        (self.keys.setdefault(table, {}) if table else self.keys)[name] = value
        self.guesses[key] = why

    def toml(self) -> str:
        lines = [f"[{self.section}.{self.name}]", *self._settings()]
        lines = [line if self.works or line.startswith("#") else f"# {line}" for line in lines]
        return "\n".join([*lines, *map(comment, self.remarks)])

    def _settings(self) -> Iterator[str]:
        for key, held in self.keys.items():
            is_spread = isinstance(held, dict) and key not in self.guesses
            for dotted, value in [(f"{key}.{name}", held[name]) for name in held] if is_spread else [(key, held)]:
                line, why = f"{dotted} = {_toml(value)}", self.guesses.get(dotted)
                if why and len(note := comment(f"GUESS: {why}")) + len(line) + 2 > WIDTH:
                    yield from (note, line)
                else:
                    yield f"{line}  {note}" if why else line


def comment(remark: str) -> str:
    printable = "".join(char if char.isprintable() else " " for char in remark)
    return textwrap.fill(printable, WIDTH, initial_indent="# ", subsequent_indent="#   ")


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_toml(item)}" for key, item in value.items()) + " }"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
