"""Chooses the cells to withhold: those with too few vessels or dealers, and enough others to hide them in totals."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cache

import numpy as np
import pandas as pd

from fishhouse.common.phrases import label

BUSINESSES = ("vessel", "dealer")

Keys = tuple[str, ...]
"""The columns that tell a table's cells apart, in sorted order."""
Cell = tuple[str, ...]
Business = tuple[str, str]
"""Its role and its name, such as ("vessel", "Miss Ann")."""


def cells_of(frame: pd.DataFrame, keys: Sequence[str]) -> list[Cell]:
    """The cell of each row, as text, so that 2001 and 2001.0 are the same year."""
    columns = [["" if pd.isna(value) else label(value) for value in frame[key].tolist()] for key in keys]
    return list(zip(*columns, strict=True)) if keys else [()] * len(frame)


def blank(frame: pd.DataFrame, withheld: pd.Series, columns: Collection[str]) -> pd.DataFrame:
    """The frame with the given columns emptied in the withheld rows, and a column `withheld` that says which."""
    frame = frame.assign(withheld=withheld | frame.get("withheld", False))
    for column in columns if withheld.any() else ():
        frame[column] = (frame[column].astype(float) if is_number(frame[column]) else frame[column]).mask(withheld)
    return frame


def is_number(column: pd.Series) -> bool:
    return pd.api.types.is_numeric_dtype(column) and not pd.api.types.is_bool_dtype(column)


class Suppression:
    """The withheld cells of any table made from the same records.

    `contributors` has a row for each business in each of the finest cells. `totals` holds the columns of each table
    that is released: summed over its other columns, it gives a total for the cells of any table that shares some.
    A second cell is taken, if possible, from among those that `beside` withholds anyway.
    """

    def __init__(
        self,
        contributors: pd.DataFrame,
        totals: Iterable[Collection[str]],
        least: int,
        beside: "Suppression | None" = None,
    ) -> None:
        self._contributors, self._least, self._beside = contributors, least, beside
        self.finest: Keys = tuple(sorted(set(contributors.columns) - set(BUSINESSES)))
        self._totals = {self.keys_in(columns) for columns in totals}
        self.withheld = cache(self._withheld)
        self.businesses = cache(self._businesses)

    def keys_in(self, columns: Collection[str]) -> Keys:
        return tuple(sorted(set(columns) & set(self._contributors.columns)))

    def rows(self, frame: pd.DataFrame) -> pd.Series:
        """Whether each row of a table is withheld."""
        keys = self.keys_in(frame.columns)
        return pd.Series(cells_of(frame, keys), frame.index, object).isin(self.withheld(keys))

    def rows_over(self, frame: pd.DataFrame) -> pd.Series:
        """Whether any of the finest cells within each row of a table is withheld."""
        keys = tuple(key for key in self.finest if key in frame)
        over = {tuple(cell[self.finest.index(key)] for key in keys) for cell in self.withheld(self.finest)}
        return pd.Series(cells_of(frame, keys), frame.index, object).isin(over)

    def confidential(self, keys: Keys) -> set[Cell]:
        """The cells that have too few businesses themselves. One that names none cannot be judged."""
        return {cell for cell, businesses in self.businesses(keys).items() if self._too_few(businesses)}

    def _businesses(self, keys: Keys) -> dict[Cell, set[Business]]:
        cells = cells_of(self._contributors, keys)
        found: dict[Cell, set[Business]] = {cell: set() for cell in cells}
        for role in set(BUSINESSES) & set(self._contributors.columns):
            for cell, (name,) in zip(cells, cells_of(self._contributors, [role]), strict=True):
                if name:  # spellings of one name are not different businesses
                    found[cell].add((role, " ".join(name.casefold().split())))
        return found

    def _too_few(self, businesses: Collection[Business]) -> bool:
        return any(0 < sum(role == kind for role, _ in businesses) < self._least for kind in BUSINESSES)

    def _withheld(self, keys: Keys) -> set[Cell]:
        secrets, lines = self.confidential(keys), []
        for total_keys in sorted({tuple(key for key in total if key in keys) for total in self._totals} - {keys}):
            for total, parts in self._parts(keys, total_keys).items():
                if total in self.withheld(total_keys):
                    secrets |= set(parts)  # they would add up to it
                else:
                    lines.append(parts)
        hidden = set(secrets)
        while cover := self._cover_for_lines(keys, lines, hidden) or self._cover_for_sums(keys, lines, hidden, secrets):
            hidden |= cover
        return hidden

    def _parts(self, keys: Keys, total_keys: Keys) -> dict[Cell, list[Cell]]:
        parts = defaultdict(list)
        for cell in sorted(self.businesses(keys)):
            parts[tuple(cell[keys.index(key)] for key in total_keys)].append(cell)
        return parts

    def _cover_for_lines(self, keys: Keys, lines: Sequence[Sequence[Cell]], hidden: set[Cell]) -> set[Cell]:
        """Subtraction gives the sum of a line's hidden cells, so that must be of two cells and of enough businesses."""
        businesses, cover = self.businesses(keys), set[Cell]()
        lost = self._beside.withheld(keys) if self._beside and self._beside.keys_in(keys) == keys else set()
        for line in lines:
            unseen = [cell for cell in line if cell in hidden or cell in cover]
            pooled = set[Business]().union(*(businesses[cell] for cell in unseen))
            if 0 < len(unseen) < len(line) and (len(unseen) == 1 or self._too_few(pooled)):
                choices = [
                    (self._too_few(pooled | businesses[cell]), cell not in lost, len(businesses[cell]), cell)
                    for cell in set(line) - set(unseen)
                ]
                cover.add(min(choices)[-1])
        return cover

    def _cover_for_sums(
        self, keys: Keys, lines: Sequence[Sequence[Cell]], hidden: set[Cell], secrets: set[Cell]
    ) -> set[Cell]:
        """One more cell, if adding and subtracting several lines would still single out a secret."""
        for exposed in sorted(secrets & set(_determined(lines, hidden))):
            beside = [line for line in lines if exposed in line and not hidden.issuperset(line)]
            shown = {cell for line in beside or lines if not hidden.isdisjoint(line) for cell in line} - hidden
            if shown:
                return {min(shown, key=lambda cell: (len(self.businesses(keys)[cell]), cell))}
        return set()


def _determined(lines: Sequence[Sequence[Cell]], hidden: set[Cell]) -> Iterator[Cell]:
    """The hidden cells whose values follow from the lines' totals: those in the row space of the equations."""
    equations = [set(line) for line in lines if not hidden.isdisjoint(line)]
    if equations:
        unknowns = sorted(hidden)
        matrix = np.array([[cell in equation for cell in unknowns] for equation in equations], dtype=float)
        _, sizes, directions = np.linalg.svd(matrix, full_matrices=False)
        leverage = (directions[sizes > 1e-9] ** 2).sum(axis=0)
        yield from (cell for cell, share in zip(unknowns, leverage, strict=True) if share > 1 - 1e-9)
