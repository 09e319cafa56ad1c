"""The kinds of source and their canonical columns, as declared in kinds.toml."""

import re
import tomllib
from dataclasses import dataclass, field
from pathlib import Path

_WHOLE_CODE = r"^0*([0-9]+)(\.0+)?$"

SQL_TYPES = {
    "id": "VARCHAR",
    "code": "VARCHAR",
    "text": "VARCHAR",
    "integer": "INTEGER",
    "number": "DOUBLE",
    "boolean": "BOOLEAN",
    "date": "DATE",
    "timestamp": "TIMESTAMP",
}


@dataclass(frozen=True)
class Column:
    name: str
    type: str
    doc: str
    unit: str | None = None
    default: str = "NULL"
    adds_up: bool = True
    plausible: list[float] = field(default_factory=list, compare=False)

    @property
    def sql_type(self) -> str:
        return SQL_TYPES[self.type]


@dataclass(frozen=True)
class Kind:
    name: str
    row: str
    required: list[str] = field(default_factory=list)
    optional: list[str] = field(default_factory=list)
    first: list[str] = field(default_factory=list)
    key: list[str] = field(default_factory=list)
    repeats: str | None = None
    input_only: bool = False

    @property
    def columns(self) -> list[Column]:
        return [COLUMNS[name] for name in dict.fromkeys((*self.first, *self.required, *self.optional))]


def canonical_code(code: str) -> str:
    """A code as staging holds it: trimmed, and if it is a whole number, without leading zeros or a final ".0"."""
    return re.sub(_WHOLE_CODE, r"\1", code.strip())


def code_sql(value: str) -> str:
    """SQL that does what canonical_code does, to a SQL expression of any type."""
    return f"regexp_replace(trim(CAST({value} AS VARCHAR)), '{_WHOLE_CODE}', '\\1')"


_DECLARED = tomllib.loads(Path(__file__).with_name("kinds.toml").read_text(encoding="utf-8"))
COLUMNS = {name: Column(name, **declared) for name, declared in _DECLARED["columns"].items()}
KINDS = {name: Kind(name, **declared) for name, declared in _DECLARED["kinds"].items()}
