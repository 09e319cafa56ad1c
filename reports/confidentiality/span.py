"""All that can be made by adding and subtracting some sparse vectors, in exact arithmetic modulo a large prime."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_array

PRIME = 2**31 - 1

Vector = dict[int, int]
"""The coefficient at each position where it is not zero."""


class Span:
    """Kept in reduced echelon form: each of the `rows` is 1 at its pivot, where every other row is 0."""

    def __init__(self) -> None:
        self.rows: dict[int, Vector] = {}
        self.holders: defaultdict[int, set[int]] = defaultdict(set)
        """For a position, the pivots of the rows that are not 0 there."""

    def remainder(self, vector: Vector) -> Vector:
        """What is new in a vector: nothing, if it can be made from the rows."""
        rest = dict(vector)
        for pivot in vector.keys() & self.rows.keys():
            _subtract(rest, self.rows[pivot], vector[pivot])
        return rest

    def add(self, remainder: Vector, pivot: int) -> None:
        scale = pow(remainder[pivot], -1, PRIME)
        row = {position: value * scale % PRIME for position, value in remainder.items()}
        for other in list(self.holders[pivot]):
            changed = self.rows[other]
            _subtract(changed, row, changed[pivot])
            for position in row:
                (self.holders[position].add if position in changed else self.holders[position].discard)(other)
        self.rows[pivot] = row
        for position in row:
            self.holders[position].add(pivot)

    def include(self, vector: Vector) -> bool:
        """Add a vector, with the pivot that changes the fewest rows. Says whether it was new."""
        if rest := self.remainder(vector):
            self.add(rest, min(rest, key=lambda position: len(self.holders[position])))
        return bool(rest)


def incidence(sums: Sequence[np.ndarray], size: int) -> csr_array:
    """A row for each sum, which is 1 at the positions that it adds up."""
    ends = np.cumsum([0, *map(len, sums)])
    return csr_array((np.ones(ends[-1], np.int64), np.concatenate(sums), ends), (len(sums), size))


def _subtract(vector: Vector, other: Vector, times: int) -> None:
    for position, value in other.items():
        if left := (vector.get(position, 0) - times * value) % PRIME:
            vector[position] = left
        else:
            del vector[position]
