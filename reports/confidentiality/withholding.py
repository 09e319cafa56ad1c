"""Works out, from a method's declaration, which values of all its result tables to withhold."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from itertools import compress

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
    """`hidden` has, for each table that the rule touches, the rows in which each column of values is withheld."""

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
        self._members = {name: frame for family in named for name, frame in family.members.items()}
        self._sums = cache(self._sums_by)  # many tables add up the same records in the same way
        self._tellings = {
            name: [self._telling(name, one) for one in table.rests_on if one.records in self._members]
            for name, table in protection.tables.items()
        }
        for family in named:
            told = (one for table in self._tellings.values() for one in table if one.basis.records in family.members)
            audit = Audit(family.names, least, [atoms for one in told if one.basis.adds for atoms in one.sums])
            self._audits |= dict.fromkeys(family.members, audit)
        self.hidden: dict[str, dict[str, np.ndarray]] = {}
        # What is thin goes first, in every table, so that no second cell is given up for a sum that nobody will see.
        for name in protection.tables:
            self._hide_thin(name)
        for name in self.hidden:
            self._hide_revealing(name)

    def _telling(self, table: str, basis: Basis) -> Telling:
        frame, over = self._frames[table], spelled_out(basis.over, self._settings)
        shared = tuple(key for key in self._members[basis.records] if key in frame and key not in over)
        cells, sums = self._sums(basis.records, shared, tuple(spelled_out(basis.each, self._settings)))
        shown = set(rows := cells_of(frame, shared))
        told = [at for at, cell in enumerate(cells) if cell in shown]
        return Telling(basis, rows, [cells[at] for at in told], [sums[at] for at in told])

    def _sums_by(self, records: str, keys: tuple[str, ...], each: tuple[str, ...]) -> tuple[list[Cell], list[Atoms]]:
        """The cell and the atoms of every sum of some records, by `keys` and within those by `each`."""
        members = self._members[records]
        groups = members.groupby(list(dict.fromkeys(keys + each)) or np.zeros(len(members)), dropna=False)
        numbers, atoms = groups.ngroup().to_numpy(), members["#atom"].to_numpy()
        order = np.argsort(numbers, kind="stable")
        starts = np.unique(numbers[order], return_index=True)[1]
        sums = [np.unique(found) for found in np.split(atoms[order], starts)[1:]]
        return cells_of(members.take(order[starts]), keys), sums

    def _hide_thin(self, table: str) -> None:
        declared, frame = self._protection.tables[table], self._frames[table]
        if self._tellings[table] or self.hidden.keys() & set(declared.follows):
            self.hidden[table] = {name: np.zeros(len(frame), bool) for name in declared.values if name in frame}
            self._follow(table)
            self._hide_unexplained(table)
            for telling in self._tellings[table]:
                self._hide_sums(table, telling, self._audits[telling.basis.records].thin(telling.sums))

    def _hide_revealing(self, table: str) -> None:
        self._follow(table)
        for telling in (telling for telling in self._tellings[table] if telling.basis.adds):
            seen = ~self._all_hidden(table, self._at_stake(table, telling))
            shown = {cell for cell, is_seen in zip(telling.rows, seen, strict=True) if is_seen}
            offered = [at for at, cell in enumerate(telling.cells) if cell in shown]
            refused = self._audits[telling.basis.records].refused([telling.sums[at] for at in offered])
            self._hide_sums(table, telling, [offered[at] for at in refused])

    def _follow(self, table: str) -> None:
        frame = self._frames[table]
        for leader in self.hidden.keys() & set(self._protection.tables[table].follows):
            if (gone := self._all_hidden(leader, self.hidden[leader])).any():
                keys = [key for key in self._keys if key in frame and key in self._frames[leader]]
                lost = set(compress(cells_of(self._frames[leader], keys), gone))
                self._hide(table, among(cells_of(frame, keys), lost), self.hidden[table])

    def _hide_unexplained(self, table: str) -> None:
        """A row with amounts that no declared record accounts for, such as a line of totals, cannot be checked."""
        declared, tellings, frame = self._protection.tables[table], self._tellings[table], self._frames[table]
        if len(tellings) == len(declared.rests_on) and not declared.follows:
            unexplained = ~np.any([among(one.rows, set(one.cells)) for one in tellings], axis=0)
            if unexplained.any():
                amounts = frame[[name for name in self.hidden[table] if is_number(frame[name])]].astype(float)
                self._hide(table, unexplained & (amounts.abs() > 0).any(axis=1).to_numpy(), self.hidden[table])

    def _hide_sums(self, table: str, telling: Telling, sums: list[int]) -> None:
        self._hide(table, among(telling.rows, {telling.cells[at] for at in sums}), self._at_stake(table, telling))

    def _hide(self, table: str, rows: np.ndarray, columns: Iterable[str]) -> None:
        for name in columns:
            self.hidden[table][name][rows] = True

    def _all_hidden(self, table: str, columns: Iterable[str]) -> np.ndarray:
        """The rows that show none of some columns."""
        every_row = np.ones(len(self._frames[table]), bool)
        return np.all([every_row, *(self.hidden[table][name] for name in columns)], axis=0)

    def _at_stake(self, table: str, telling: Telling) -> list[str]:
        return [name for name in self.hidden[table] if name in telling.basis.only or not telling.basis.only]


def keys_of(protection: Protection, settings: MethodSettings) -> list[str]:
    """The columns that say which cell a row is."""
    declared = (key for records in protection.records.values() for key in records.keys)
    return spelled_out([*settings.groups, "year", *declared], settings)
