"""Works out, from a method's declaration, which values of all its result tables to withhold."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from duckdb import DuckDBPyConnection

from fishhouse.analysis.engine.protection import Basis, Protection
from fishhouse.analysis.engine.settings import MethodSettings
from fishhouse.reports.confidentiality.atoms import Atomizer, spelled_out
from fishhouse.reports.confidentiality.audit import Atoms, Audit
from fishhouse.reports.confidentiality.businesses import BUSINESSES
from fishhouse.reports.confidentiality.masks import Cell, among, cells_of, is_number


@dataclass(frozen=True)
class Telling:
    """What a table tells of some records: `sums`, each in one of the `cells` that its `rows` are in."""

    basis: Basis
    rows: list[Cell]
    cells: list[Cell]
    sums: list[Atoms]


class Withholding:
    """`hidden` has, for each table that the rule touches, whether each of its values is withheld."""

    def __init__(
        self,
        db: DuckDBPyConnection,
        schema: str,
        settings: MethodSettings,
        protection: Protection,
        frames: Mapping[str, pd.DataFrame],
        least: int,
    ) -> None:
        self._settings, self._protection, self._frames = settings, protection, frames
        self._keys = keys_of(protection, settings)
        self._audits: dict[str, Audit] = {}
        found = [Atomizer(db, schema, settings, family).atomize() for family in protection.families()]
        named = [family for family in found if family.names.filter(BUSINESSES).notna().any(axis=None)]
        members = {name: frame for family in named for name, frame in family.members.items()}
        self._tellings = {
            name: [self._telling(name, one, members[one.records]) for one in table.rests_on if one.records in members]
            for name, table in protection.tables.items()
        }
        for family in named:
            told = (one for table in self._tellings.values() for one in table if one.basis.records in family.members)
            audit = Audit(family.names, least, [atoms for one in told if one.basis.adds for atoms in one.sums])
            self._audits |= dict.fromkeys(family.members, audit)
        self.hidden: dict[str, pd.DataFrame] = {}
        # What is thin goes first, in every table, so that no second cell is given up for a sum that nobody will see.
        for name in protection.tables:
            self._hide_thin(name)
        for name in self.hidden:
            self._hide_revealing(name)

    def _telling(self, table: str, basis: Basis, members: pd.DataFrame) -> Telling:
        frame, over = self._frames[table], spelled_out(basis.over, self._settings)
        shared = [key for key in members if key in frame and key not in over]
        rows, keys = cells_of(frame, shared), [*shared, *spelled_out(basis.each, self._settings)]
        atoms, shown = members["#atom"].to_numpy(), set(rows)
        numbers = members.groupby(list(dict.fromkeys(keys)) or np.zeros(len(members)), dropna=False).ngroup()
        places = [found for _, found in sorted(numbers.groupby(numbers).indices.items())]
        cells = cells_of(members.iloc[[found[0] for found in places]], shared)
        told = [at for at, cell in enumerate(cells) if cell in shown]
        return Telling(basis, rows, [cells[at] for at in told], [np.unique(atoms[places[at]]) for at in told])

    def _hide_thin(self, table: str) -> None:
        declared, frame = self._protection.tables[table], self._frames[table]
        if self._tellings[table] or self.hidden.keys() & set(declared.follows):
            self.hidden[table] = pd.DataFrame(False, frame.index, [name for name in declared.values if name in frame])
            self._follow(table)
            self._hide_unexplained(table)
            for telling in self._tellings[table]:
                self._hide(table, telling, self._audits[telling.basis.records].thin(telling.sums))

    def _hide_revealing(self, table: str) -> None:
        self._follow(table)
        for telling in (telling for telling in self._tellings[table] if telling.basis.adds):
            seen = ~self.hidden[table][self._at_stake(table, telling)].all(axis=1)
            shown = {cell for cell, is_seen in zip(telling.rows, seen, strict=True) if is_seen}
            offered = [at for at, cell in enumerate(telling.cells) if cell in shown]
            refused = self._audits[telling.basis.records].refused([telling.sums[at] for at in offered])
            self._hide(table, telling, [offered[at] for at in refused])

    def _follow(self, table: str) -> None:
        frame = self._frames[table]
        for leader in self.hidden.keys() & set(self._protection.tables[table].follows):
            keys = [key for key in self._keys if key in frame and key in self._frames[leader]]
            lost = cells_of(self._frames[leader][self.hidden[leader].all(axis=1)], keys)
            self.hidden[table].loc[among(cells_of(frame, keys), set(lost))] = True

    def _hide_unexplained(self, table: str) -> None:
        """A row with amounts that no declared record accounts for, such as a line of totals, cannot be checked."""
        declared, tellings, frame = self._protection.tables[table], self._tellings[table], self._frames[table]
        if len(tellings) == len(declared.rests_on) and not declared.follows:
            explained = np.any([among(one.rows, set(one.cells)) for one in tellings], axis=0)
            amounts = frame[[name for name in self.hidden[table] if is_number(frame[name])]].astype(float)
            self.hidden[table].loc[~explained & (amounts.abs() > 0).any(axis=1)] = True

    def _hide(self, table: str, telling: Telling, sums: list[int]) -> None:
        cells = {telling.cells[at] for at in sums}
        self.hidden[table].loc[among(telling.rows, cells), self._at_stake(table, telling)] = True

    def _at_stake(self, table: str, telling: Telling) -> list[str]:
        return [name for name in self.hidden[table] if name in telling.basis.only or not telling.basis.only]


def keys_of(protection: Protection, settings: MethodSettings) -> list[str]:
    """The columns that say which cell a row is."""
    declared = (key for records in protection.records.values() for key in records.keys)
    return spelled_out([*settings.groups, "year", *declared], settings)
