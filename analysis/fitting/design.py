"""Design matrices of zeros and ones that are never spelled out, and the normal equations that they give.

No two of a design's first `head` columns share a row, so their part of X'WX is diagonal and is eliminated at no cost.
With the factor that has most levels there, a thousand vessels are fitted nearly as quickly as ten.
"""

from collections.abc import Sequence
from itertools import combinations
from typing import Protocol

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import cho_factor, cho_solve, lapack

Floats = NDArray[np.float64]
Codes = NDArray[np.intp]
Mask = NDArray[np.bool_]

ALIASED = 1e-10  # a column is aliased if the others leave less than this share of its sum of squares
ESTIMABLE = 1e-8


class Design(Protocol):
    head: int
    width: int

    def predict(self, coefficients: Floats) -> Floats:
        """Xb."""

    def totals(self, values: Floats) -> Floats:
        """X'v."""

    def cross(self, weights: Floats) -> tuple[Floats, Floats, Floats]:
        """X'WX in three parts: the head's diagonal, the head against the rest, and the rest against itself."""


class Factors:
    """A column for every level of every factor. `codes` gives each row's level, and `columns` each factor's place."""

    def __init__(self, codes: Sequence[Codes], sizes: Sequence[int]) -> None:
        self.codes, self.sizes = list(codes), list(sizes)
        self._order = sorted(range(len(sizes)), key=lambda factor: -sizes[factor])
        ends = dict(zip(self._order, np.cumsum([sizes[factor] for factor in self._order]), strict=True))
        self.columns = [slice(ends[factor] - size, ends[factor]) for factor, size in enumerate(sizes)]
        self.head, self.width = max(sizes), sum(sizes)

    def predict(self, coefficients: Floats) -> Floats:
        parts = (coefficients[columns][codes] for columns, codes in zip(self.columns, self.codes, strict=True))
        return sum(parts, start=np.zeros(len(self.codes[0])))

    def totals(self, values: Floats) -> Floats:
        return np.concatenate([np.bincount(self.codes[f], values, self.sizes[f]) for f in self._order], dtype=float)

    def cross(self, weights: Floats) -> tuple[Floats, Floats, Floats]:
        upper = np.zeros((self.width, self.width - self.head))
        for a, b in combinations(self._order, 2):
            rest = slice(self.columns[b].start - self.head, self.columns[b].stop - self.head)
            upper[self.columns[a], rest] = self.table(a, b, weights)
        totals, block = self.totals(weights), upper[self.head :]
        return totals[: self.head], upper[: self.head], block + block.T + np.diag(totals[self.head :])

    def table(self, a: int, b: int, weights: Floats) -> Floats:
        """The weights added up by the levels of two factors."""
        shape = self.sizes[a], self.sizes[b]
        added = np.bincount(self.codes[a] * shape[1] + self.codes[b], weights, shape[0] * shape[1])
        return np.asarray(added, dtype=float).reshape(shape)

    def quadratic_forms(self, matrix: Floats) -> Floats:
        """x'Mx for each row x."""
        ones = [columns.start + codes for columns, codes in zip(self.columns, self.codes, strict=True)]
        return sum((matrix[a, b] for a in ones for b in ones), start=np.zeros(len(ones[0])))

    def only(self, factors: Sequence[int]) -> "Factors":
        return Factors([self.codes[f] for f in factors], [self.sizes[f] for f in factors])

    def rank(self) -> int:
        return Span(self, np.ones(len(self.codes[0]), bool)).rank


class _Eliminated:
    """X'WX with its head eliminated: `reduced` is what is left of the rest (the Schur complement)."""

    def __init__(self, design: Design, weights: Floats) -> None:
        diagonal, border, self.block = design.cross(weights)
        self.head = design.head
        self.inverse = np.divide(1, diagonal, out=np.zeros(design.head), where=diagonal > 0)
        self.means = border * self.inverse[:, None]
        self.reduced = self.block - border.T @ self.means


class Span(_Eliminated):
    """What some of a design's rows can determine. `basis` lists independent columns among those after the head."""

    def __init__(self, design: Design, rows: Mask) -> None:
        super().__init__(design, rows.astype(float))
        self.basis: Codes = np.zeros(0, np.intp)
        scale = np.sqrt(np.maximum(np.diag(self.block), 1))
        scaled = self.reduced / np.outer(scale, scale)
        if np.diag(scaled).max(initial=0) > ALIASED:  # LAPACK does not hold its first pivot to the tolerance
            _, pivots, rank, _ = lapack.dpstrf(scaled, tol=ALIASED)
            self.basis = np.sort(pivots[:rank] - 1)
        self.rank = int(np.count_nonzero(self.inverse)) + len(self.basis)

    def estimable(self, contrasts: Floats) -> Mask:
        """Whether each row, a weighted sum of coefficients, is the same for all the solutions that fit equally."""
        head = contrasts[:, : self.head]
        rest = contrasts[:, self.head :] - head @ self.means
        aliases = np.linalg.solve(self.reduced[np.ix_(self.basis, self.basis)], self.reduced[self.basis])
        left = np.hstack([head[:, self.inverse == 0], rest - rest[:, self.basis] @ aliases])
        return np.abs(left).max(axis=1, initial=0) < ESTIMABLE


class Equations(_Eliminated):
    """Solves X'WX b = v, with the coefficients of aliased columns held at zero."""

    def __init__(self, design: Design, weights: Floats, span: Span) -> None:
        super().__init__(design, weights)
        self._basis = span.basis
        self._root = cho_factor(self.reduced[np.ix_(span.basis, span.basis)], check_finite=False)

    def solve(self, right: Floats) -> Floats:
        """`right` is one v, or a matrix with a v in each row."""
        head = right[..., : self.head]
        reduced = right[..., self.head :] - head @ self.means
        rest = np.zeros_like(reduced)
        rest[..., self._basis] = cho_solve(self._root, reduced[..., self._basis].T, check_finite=False).T
        return np.concatenate([head * self.inverse - rest @ self.means.T, rest], axis=-1)
