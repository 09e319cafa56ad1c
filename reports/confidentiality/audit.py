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
from fishhouse.reports.confidentiality.thinning import atoms_that_matter

Atoms = np.ndarray
"""The numbers of the atoms in one sum."""
Owners = frozenset[int]

MOST_TRIALS = 5_000
"""A sum that is not shown to be safe after this many sets of businesses is refused."""


class Audit:
    """`names` has a row for each `atom` and vessel or dealer in it, and perhaps the `year`.

    `sums` are all those that may be offered.
    """

    def __init__(self, names: pd.DataFrame, least: int, sums: Sequence[Atoms]) -> None:
        self._named = [_Role(names, role, least, sums) for role in BUSINESSES if role in names]
        self._roles = [role for role in self._named if role.has_thin]

    def thin(self, sums: Sequence[Atoms]) -> list[int]:
        """The positions of the sums with too few businesses by themselves. One that names none cannot be judged."""
        return np.flatnonzero(np.any([role.are_thin(sums) for role in self._roles if sums], axis=0)).tolist()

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

    def __init__(self, names: pd.DataFrame, role: str, least: int, sums: Sequence[Atoms]) -> None:
        named = names[role].notna().to_numpy()
        atoms, numbers = names.atom.to_numpy()[named], numbered(names[role][named])
        years = pd.factorize(names.year)[0][named] if "year" in names else np.zeros(len(atoms))
        real, size = numbers != NOBODY, names.atom.max() + 1 if len(names) else 0
        # In a year without one real name, a placeholder is no more than a blank.
        self._least, self._judged = least, np.bincount(atoms[np.isin(years, years[real])], minlength=size) > 0
        atoms, numbers = atoms[real], numbers[real]
        self._fleets = csr_array((np.ones(len(atoms)), (atoms, numbers)), (size, len(atoms) + 1))
        self._fleets.sum_duplicates()  # or a business with two spellings, or two years, would count twice
        firmness = np.minimum(np.diff(self._fleets.indptr), least)
        self.has_thin, self._matters = bool((self._judged & (firmness < least)).any()), self._judged
        if self.has_thin and 0 < len(sums) * least < size:
            held = (np.bincount(atoms[numbers % least == hand], minlength=size) > 0 for hand in range(least))
            hands = (hand | (firmness == least) for hand in held)
            self._matters = self._judged & atoms_that_matter(incidence(sums, size).T.tocsr(), hands, firmness)
        starts, owners = self._fleets.indptr.tolist(), self._fleets.indices
        thin = np.flatnonzero(self._matters & (firmness < least)).tolist()
        self._thin = {atom: frozenset(owners[starts[atom] : starts[atom + 1]].tolist()) for atom in thin}
        self._released = Span()
        self._thin_pivots: defaultdict[int, list[int]] = defaultdict(list)

    def are_thin(self, sums: Sequence[Atoms]) -> np.ndarray:
        return (incidence(sums, len(self._judged)) @ self._judged > 0) & (self.businesses_in(sums) < self._least)

    def businesses_in(self, sums: Sequence[Atoms]) -> np.ndarray:
        return np.diff((incidence(sums, len(self._judged)) @ self._fleets).indptr)

    def remainder(self, atoms: Atoms) -> Vector:
        return self._released.remainder(dict.fromkeys(atoms[self._matters[atoms]].tolist(), 1))

    def add(self, rest: Vector) -> None:
        pivot = self._firmest(rest)
        self._released.add(rest, pivot)
        if pivot in self._thin:
            self._thin_pivots[min(self._thin[pivot], default=NOBODY)].append(pivot)

    def would_expose(self, rest: Vector) -> bool:
        """Look for a few businesses whose atoms are all that keeps the new sum apart from the released ones."""
        pending = [Owners()]
        tried = set(pending)
        while pending:
            few = pending.pop()
            cover = self._cover(rest, few)
            if not cover or len(tried) > MOST_TRIALS:
                return True
            larger = {few | self._thin[atom] for atom in cover if atom in self._thin} - tried
            pending += sorted((owners for owners in larger if len(owners) < self._least), key=sorted)
            tried.update(pending)
        return False

    def _cover(self, rest: Vector, few: Owners) -> set[int]:
        """Atoms of other businesses that could change the new sum and no released one. None, if `few` are exposed.

        A larger set of businesses can be exposed only if it owns one of these atoms.
        """

        def of_others(vector: Vector) -> Vector:
            return {atom: value for atom, value in vector.items() if atom not in self._thin or self._thin[atom] - few}

        loosened = Span()  # the rows that lose their pivots with the atoms of the few
        lost = {pivot for owner in (NOBODY, *few) for pivot in self._thin_pivots[owner] if self._thin[pivot] <= few}
        for pivot in sorted(lost):
            if row := loosened.remainder(of_others(self._released.rows[pivot])):
                loosened.add(row, self._firmest(row))
        if not (left := loosened.remainder(of_others(rest))):
            return set()
        moved = {free := self._firmest(left), *loosened.holders[free]}
        return moved.union(*(self._released.holders[atom] for atom in moved)) - lost

    def _firmest(self, atoms: Iterable[int]) -> int:
        """The atom with the most businesses, and of those the one in the fewest rows."""
        thin, holders = self._thin, self._released.holders
        return min(atoms, key=lambda atom: (-len(thin[atom]) if atom in thin else -self._least, len(holders[atom])))
