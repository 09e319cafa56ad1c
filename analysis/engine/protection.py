"""What a method declares in sql/METHOD/protection.toml: the records behind it, and how its result tables group them."""

import tomllib
from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class Records:
    """The rows of a `step` that name a vessel or dealer and meet `where`. `keys` and `by` tell their cells apart.

    Records `of` others are a part of those, and can be subtracted from them. If the part has a step too, it is the
    records that match one of the step's rows `on` some columns, and its keys are the step's.
    `$name` is a setting: a value in `where`, and the columns that it lists in `keys` and `on`.
    """

    keys: list[str]
    step: str | None = None
    where: str = "TRUE"
    of: str | None = None
    on: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Basis:
    """Each row of a table tells a sum over the `records` with its keys, or something that a sum can be worked out from.

    The sum may be `over` some of the row's keys, as a share's divisor is. The row may tell `each` of the finer cells
    that further keys make. A number that is no sum, such as a fitted parameter, `adds` nothing, and needs only enough
    businesses. `only` names the values that are at stake, if not all.
    """

    records: str
    over: list[str] = field(default_factory=list)
    each: list[str] = field(default_factory=list)
    adds: bool = True
    only: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Guarded:
    """A result table. Its `values` also go wherever a matching row does, in an earlier table that it `follows`."""

    values: list[str]
    rests_on: list[Basis]
    follows: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Protection:
    """Of two `tables` that cannot both be shown whole, the earlier is.

    Research surveys are `public`. A method that takes them among other data is `public_if` a "step.column" is true.
    `labels` are never withheld, nor are keys. Any other column that is no table's value always is.
    `details` are tables that only split up records whose totals other tables give.

    A year that is withheld in an input is withheld in the results too, as is the whole of a table that `mixes_years`.
    `of_last_year` names numbers that belong to the year in a table's column `last_year`.
    """

    records: dict[str, Records]
    tables: dict[str, Guarded]
    public: bool = False
    public_if: str | None = None
    labels: list[str] = field(default_factory=list)
    details: list[str] = field(default_factory=list)
    mixes_years: list[str] = field(default_factory=list)
    of_last_year: list[str] = field(default_factory=list)

    def families(self) -> list[dict[str, Records]]:
        """Each set of records with all its parts, which are declared after it."""
        family_of: dict[str, dict[str, Records]] = {}
        for name, records in self.records.items():
            family_of[name] = family_of[records.of] if records.of else {}
            family_of[name][name] = records
        return [family_of[name] for name, records in self.records.items() if not records.of]


def read_protection(path: Path) -> Protection:
    declared = tomllib.loads(path.read_text(encoding="utf-8")) if path.exists() else {}
    records = {name: Records(**given) for name, given in declared.pop("records", {}).items()}
    tables = {}
    for name, given in declared.pop("tables", {}).items():
        bases = [Basis(basis) if isinstance(basis, str) else Basis(**basis) for basis in given.pop("rests_on", [])]
        tables[name] = Guarded(rests_on=bases, **given)
    for position, (name, table) in enumerate(tables.items()):
        unknown = {basis.records for basis in table.rests_on} - set(records)
        unknown |= set(table.follows) - set(list(tables)[:position])
        unknown |= {column for basis in table.rests_on for column in basis.only} - set(table.values)
        if unknown:  # a slip of the pen must not leave a table open
            raise LookupError(f"In {path}, the table {name} names {min(unknown)}, which is not declared before it")
    return Protection(records, tables, **declared)
