"""What a method declares in sql/METHOD/dictionary.toml: its result tables, their columns, and how to protect them."""

import tomllib
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from fishhouse import sql


@dataclass(frozen=True)
class Written:
    """A table that Python fills. `leading` names lists of columns, such as by_columns, that precede `columns`."""

    doc: str
    columns: dict[str, str]
    reads: list[str] = field(default_factory=list)
    leading: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Protection:
    """How the rule of three vessels applies to a method's results.

    A step named `contributors` lists the distinct `vessel` (and `dealer`) behind each of the finest cells. A result
    table's cells are the columns that it shares with that step. In a confidential cell every number is withheld,
    except those in `labels`. `contributors` names other such steps, or none, for single tables. `only` names, for a
    step, the columns that it withholds instead, in tables that have them. Research surveys are `public`.

    A total would give a withheld cell away, so either a second cell or the total goes too. `totals` names, for a step,
    the tables that add up its cells and cost a second one: by default, all that use the step. `reveals` names, for a
    table, the steps of which any withheld cell takes the table's matching rows with it.

    A year that is withheld in an input is withheld in the results too, as is the whole of a table that `mixes_years`.
    `of_last_year` names numbers that belong to the year in a table's column `last_year`.
    """

    public: bool = False
    labels: list[str] = field(default_factory=list)
    contributors: dict[str, list[str]] = field(default_factory=dict)
    only: dict[str, list[str]] = field(default_factory=dict)
    totals: dict[str, list[str]] = field(default_factory=dict)
    reveals: dict[str, list[str]] = field(default_factory=dict)
    mixes_years: list[str] = field(default_factory=list)
    of_last_year: list[str] = field(default_factory=list)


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
    declared = sql_folder(method) / "protection.toml"
    protection = Protection(**(tomllib.loads(declared.read_text(encoding="utf-8")) if declared.exists() else {}))
    fields = shared["fields"] | own["fields"]
    return Dictionary(own["results"], own.get("headlines", ["annual"]), fields, written, protection)
