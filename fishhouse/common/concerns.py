"""The catalog of all that Fishhouse can find, read from the findings.toml beside the code that finds each thing."""

import tomllib
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Literal

from fishhouse.common.errors import suggest

Level = Literal["serious", "caveat", "note"]
"""A number may be wrong; a limit of the data or method that a reviewer should know; for the analyst alone."""
Topic = Literal["data", "estimate", "precision", "fit"]
"""What a finding bears on, and so where a paper speaks of it."""

_HOMES = ("fishhouse.etl", "fishhouse.analysis", "fishhouse.refresh")


@dataclass(frozen=True)
class Concern:
    """One table of a findings.toml, whose name is the `code`.

    `says` is the fact for a paper's reader, in the field's words, with no setting, column or single record.
    `detail` adds what only the analyst may see. Both have blanks, which `Findings.add` describes.
    `means` and `do` have none: they are the code's row in the manual, and `do` also ends the analyst's message.
    """

    code: str
    home: str
    level: Level
    topic: Topic
    means: str
    says: str
    do: str
    detail: str = ""


@cache
def concerns() -> dict[str, Concern]:
    """Every concern by its code. `home` is the name of the folder that declares it."""
    found: dict[str, Concern] = {}
    for path in (path for home in _HOMES for path in sorted(Path(str(files(home))).rglob("findings.toml"))):
        for code, declared in tomllib.loads(path.read_text(encoding="utf-8")).items():
            assert code not in found, f"{code} is declared twice"
            found[code] = Concern(code, path.parent.name, **declared)
    return found


def known_codes(codes: list[str]) -> list[str]:
    """Validates the setting `accept`."""
    for code in codes:
        if code not in concerns():
            raise ValueError(f'There is no finding "{code}". {suggest(code, concerns())}')
    return codes
