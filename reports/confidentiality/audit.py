"""Decides, one sum after another, whether a sum may be released beside all that were released before it.

Records that lie in just the same sums form an atom. A sum is refused if any combination of it and the earlier ones
would leave only atoms that have too few businesses between them. This is the auditing of Chin and Ozsoyoglu (1982),
with the records of any few businesses as the secret, where they have a single record.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from fishhouse.reports.confidentiality.businesses import BUSINESSES, NOBODY, numbered
from fishhouse.reports.confidentiality.span import Span, Vector, incidence

Atoms = np.ndarray
"""The numbers of the atoms in one sum."""
Owners = frozenset[int]

MOST_TRIALS = 5_000
"""A sum that is not shown to be safe after this many sets of businesses is refused."""


class Audit:
    """`names` has a row for each `atom` and vessel or dealer in it, and perhaps the `year`."""

    def __init__(self, names: pd.DataFrame, least: int) -> None:
        self._named = [_Role(names, role, least) for role in BUSINESSES if role in names]
        self._roles = [role for role in self._named if role.thin]

    def is_thin(self, atoms: Atoms) -> bool:
        """Whether a sum has too few businesses by itself. One that names none cannot be judged."""
        return any(role.is_thin(atoms) for role in self._roles)

    def refused(self, sums: Sequence[Atoms]) -> list[int]:
        """Release what can be of some sums, those of the most businesses first. Gives the positions of the others."""
        if not self._roles or not sums:
            return []
        sizes = np.sum([role.businesses_in(sums) for role in self._named], axis=0)
        return [at for at in np.argsort(sizes, kind="stable")[::-1].tolist() if not self._release(sums[at])]

    def _release(self, atoms: Atoms) -> bool:
        news = [(role, rest) for role in self._roles if (rest := role.remainder(atoms))]
        if any(role.would_expose(rest) for role, rest in news):
            return False
        for role, rest in news:
            role.add(rest)
        return True


class _Role:
    """The audit for vessels, or that for dealers. Atoms that name none hide nothing, and are left out."""

    def __init__(self, names: pd.DataFrame, role: str, least: int) -> None:
        named = names[names[role].notna()]
        named = named.assign(owner=numbered(named[role]), year=named.get("year", 0))
        # In a year without one real name, a placeholder is no more than a blank.
        named = named[named.year.isin(named.year[named.owner != NOBODY].unique())]
        real = named.loc[named.owner != NOBODY, ["atom", "owner"]].drop_duplicates()
        size = names.atom.max() + 1 if len(names) else 0
        self._least, self._judged = least, np.bincount(named.atom, minlength=size) > 0
        self._thick = np.bincount(real.atom, minlength=size) >= least
        owners: dict[int, list[int]] = {atom: [] for atom in np.flatnonzero(self._judged & ~self._thick).tolist()}
        for atom, owner in real[~self._thick[real.atom]].to_numpy().tolist():
            owners[atom].append(owner)
        self.thin = {atom: frozenset(found) for atom, found in owners.items()}
        self._fleets = csr_array((np.ones(len(real)), (real.atom, real.owner)), (size, len(real) + 1))
        self._released = Span()
        self._thin_pivots: defaultdict[int, list[int]] = defaultdict(list)

    def is_thin(self, atoms: Atoms) -> bool:
        if self._thick[atoms].any() or not self._judged[atoms].any():
            return False
        return len(frozenset().union(*(self.thin.get(atom, ()) for atom in atoms.tolist()))) < self._least

    def businesses_in(self, sums: Sequence[Atoms]) -> np.ndarray:
        return np.diff((incidence(sums, len(self._judged)) @ self._fleets).indptr)

    def remainder(self, atoms: Atoms) -> Vector:
        return self._released.remainder(dict.fromkeys(atoms[self._judged[atoms]].tolist(), 1))

    def add(self, rest: Vector) -> None:
        pivot = self._firmest(rest)
        self._released.add(rest, pivot)
        if pivot in self.thin:
            self._thin_pivots[min(self.thin[pivot], default=NOBODY)].append(pivot)

    def would_expose(self, rest: Vector) -> bool:
        """Look for a few businesses whose atoms are all that keeps the new sum apart from the released ones."""
        pending = [Owners()]
        tried = set(pending)
        while pending:
            few = pending.pop()
            cover = self._cover(rest, few)
            if not cover or len(tried) > MOST_TRIALS:
                return True
            larger = {few | self.thin[atom] for atom in cover if atom in self.thin} - tried
            pending += sorted((owners for owners in larger if len(owners) < self._least), key=sorted)
            tried.update(pending)
        return False

    def _cover(self, rest: Vector, few: Owners) -> set[int]:
        """Atoms of other businesses that could change the new sum and no released one. None, if `few` are exposed.

        A larger set of businesses can be exposed only if it owns one of these atoms.
        """

        def of_others(vector: Vector) -> Vector:
            return {atom: value for atom, value in vector.items() if atom not in self.thin or self.thin[atom] - few}

        loosened = Span()  # the rows that lose their pivots with the atoms of the few
        lost = {pivot for owner in (NOBODY, *few) for pivot in self._thin_pivots[owner] if self.thin[pivot] <= few}
        for pivot in sorted(lost):
            if row := loosened.remainder(of_others(self._released.rows[pivot])):
                loosened.add(row, self._firmest(row))
        if not (left := loosened.remainder(of_others(rest))):
            return set()
        moved = {free := self._firmest(left), *loosened.holders[free]}
        return moved.union(*(self._released.holders[atom] for atom in moved)) - lost

    def _firmest(self, atoms: Iterable[int]) -> int:
        """The atom with the most businesses, and of those the one in the fewest rows."""
        thin, holders = self.thin, self._released.holders
        return min(atoms, key=lambda atom: (-len(thin[atom]) if atom in thin else -self._least, len(holders[atom])))
