"""What a method declares in sql/METHOD/dictionary.toml: its result tables, their columns, and how to protect them."""

import tomllib
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from fishhouse import sql
from fishhouse.analysis.engine.protection import Protection, read_protection


@dataclass(frozen=True)
class Written:
    """A table that Python fills. `leading` names lists of columns, such as by_columns, that precede `columns`."""

    doc: str
    columns: dict[str, str]
    reads: list[str] = field(default_factory=list)
    leading: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Dictionary:
    """`results` are the tables that users may rely on, and the only ones that papers and exports read.

    `headlines` are those whose changes a refresh reports: by default, annual.
    """

    results: list[str]
    headlines: list[str]
    fields: dict[str, str]
    written: dict[str, Written]
    protection: Protection

    def meaning(self, table: str, column: str) -> str | None:
        return self.fields.get(f"{table}.{column}") or self.fields.get(column)


def sql_folder(method: str) -> Path:
    return Path(sql.__file__).parent / method


@cache
def dictionary(method: str) -> Dictionary:
    """A method's declarations, on top of those in sql/dictionary.toml that all methods share."""
    shared, own = (
        tomllib.loads((folder / "dictionary.toml").read_text(encoding="utf-8"))
        for folder in (sql_folder(method).parent, sql_folder(method))
    )
    written = {name: Written(**table) for name, table in (shared["written"] | own.get("written", {})).items()}
    protection = read_protection(sql_folder(method) / "protection.toml")
    fields = shared["fields"] | own["fields"]
    return Dictionary(own["results"], own.get("headlines", ["annual"]), fields, written, protection)
