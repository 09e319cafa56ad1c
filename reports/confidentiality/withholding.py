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
    """What a table tells of some records: `sums`, each with the cell of the rows that tell it."""

    audit: Audit
    basis: Basis
    rows: list[Cell]
    sums: list[tuple[Cell, Atoms]]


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
        self._members: dict[str, tuple[Audit, pd.DataFrame]] = {}
        for whole in dict.fromkeys(map(protection.whole, protection.records)):
            family = {name: part for name, part in protection.records.items() if protection.whole(name) == whole}
            found = Atomizer(db, schema, settings, family).atomize()
            if found.names.filter(BUSINESSES).notna().any(axis=None):
                audit = Audit(found.names, least)
                self._members |= {name: (audit, members) for name, members in found.members.items()}
        self.hidden: dict[str, pd.DataFrame] = {}
        self._tellings = {
            name: [self._telling(name, basis) for basis in table.rests_on if basis.records in self._members]
            for name, table in protection.tables.items()
        }
        # What is thin goes first, in every table, so that no second cell is given up for a sum that nobody will see.
        for name in protection.tables:
            self._hide_thin(name)
        for name in self.hidden:
            self._hide_revealing(name)

    def _telling(self, table: str, basis: Basis) -> Telling:
        audit, members = self._members[basis.records]
        frame, over = self._frames[table], spelled_out(basis.over, self._settings)
        shared = [key for key in members if key in frame and key not in over]
        rows, keys = cells_of(frame, shared), [*shared, *spelled_out(basis.each, self._settings)]
        atoms, shown = members["#atom"].to_numpy(), set(rows)
        numbers = members.groupby(list(dict.fromkeys(keys)) or np.zeros(len(members)), dropna=False).ngroup()
        places = [found for _, found in sorted(numbers.groupby(numbers).indices.items())]
        cells = cells_of(members.iloc[[found[0] for found in places]], shared)
        sums = [(cell, np.unique(atoms[found])) for cell, found in zip(cells, places, strict=True) if cell in shown]
        return Telling(audit, basis, rows, sums)

    def _hide_thin(self, table: str) -> None:
        declared, frame = self._protection.tables[table], self._frames[table]
        if self._tellings[table] or self.hidden.keys() & set(declared.follows):
            self.hidden[table] = pd.DataFrame(False, frame.index, [name for name in declared.values if name in frame])
            self._follow(table)
            self._hide_unexplained(table)
            for telling in self._tellings[table]:
                self._hide(table, telling, {cell for cell, atoms in telling.sums if telling.audit.is_thin(atoms)})

    def _hide_revealing(self, table: str) -> None:
        self._follow(table)
        for telling in (telling for telling in self._tellings[table] if telling.basis.adds):
            seen = ~self.hidden[table][self._at_stake(table, telling)].all(axis=1)
            shown = {cell for cell, is_seen in zip(telling.rows, seen, strict=True) if is_seen}
            sums = [(cell, atoms) for cell, atoms in telling.sums if cell in shown]
            self._hide(table, telling, {sums[at][0] for at in telling.audit.refused([atoms for _, atoms in sums])})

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
            explained = np.any([among(one.rows, {cell for cell, _ in one.sums}) for one in tellings], axis=0)
            amounts = frame[[name for name in self.hidden[table] if is_number(frame[name])]].astype(float)
            self.hidden[table].loc[~explained & (amounts.abs() > 0).any(axis=1)] = True

    def _hide(self, table: str, telling: Telling, cells: set[Cell]) -> None:
        self.hidden[table].loc[among(telling.rows, cells), self._at_stake(table, telling)] = True

    def _at_stake(self, table: str, telling: Telling) -> list[str]:
        return [name for name in self.hidden[table] if name in telling.basis.only or not telling.basis.only]


def keys_of(protection: Protection, settings: MethodSettings) -> list[str]:
    """The columns that say which cell a row is."""
    declared = (key for records in protection.records.values() for key in records.keys)
    return spelled_out([*settings.groups, "year", *declared], settings)
