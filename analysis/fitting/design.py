"""Design matrices, mostly of zeros and ones, that are never spelled out, and the normal equations that they give.

No two of a design's first `head` columns share a row, so their part of X'WX is diagonal and is eliminated at no cost.
With the factor that has most levels there, a thousand vessels are fitted nearly as quickly as ten.
"""

from collections.abc import Sequence
from itertools import combinations_with_replacement
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import cho_factor, cho_solve, lapack

Floats = NDArray[np.float64]
Codes = NDArray[np.intp]
Mask = NDArray[np.bool_]
Cross = tuple[Floats, Floats, Floats]
"""X'WX in three parts: the head's diagonal, the head against the rest, and the rest against itself."""

ALIASED = 1e-10  # a column is aliased if the others leave less than this share of its sum of squares
ESTIMABLE = 1e-8


class FitError(Exception):
    """A model has no fit. The message completes "The model ..."."""


class Design(Protocol):
    """The first `indicators` columns hold only zeros and ones."""

    head: int
    indicators: int
    width: int

    def predict(self, coefficients: Floats) -> Floats:
        """Xb."""

    def totals(self, values: Floats) -> Floats:
        """X'v."""

    def cross(self, weights: Floats) -> Cross:
        """X'WX."""


class Factors:
    """A column for every level of every factor. `codes` gives each row's level, and `columns` each factor's place.

    A covariate stands among them with its own columns, a matrix, in place of codes. At least one must be a factor.
    """

    def __init__(self, codes: Sequence[NDArray[Any]], sizes: Sequence[int]) -> None:
        self.codes, self.sizes = list(codes), list(sizes)
        self._order = sorted(range(len(sizes)), key=lambda factor: (codes[factor].ndim, -sizes[factor]))
        ends = dict(zip(self._order, np.cumsum([sizes[factor] for factor in self._order]), strict=True))
        self.columns = [slice(ends[factor] - size, ends[factor]) for factor, size in enumerate(sizes)]
        self.head, self.width = sizes[self._order[0]], sum(sizes)
        self.indicators = sum(size for code, size in zip(codes, sizes, strict=True) if code.ndim == 1)

    def effect(self, factor: int, coefficients: Floats) -> Floats:
        """One factor's share of Xb."""
        own, codes = coefficients[self.columns[factor]], self.codes[factor]
        return own.take(codes) if codes.ndim == 1 else codes @ own

    def predict(self, coefficients: Floats) -> Floats:
        eta = self.effect(0, coefficients)
        for factor in range(1, len(self.codes)):
            eta += self.effect(factor, coefficients)
        return eta

    def totals(self, values: Floats) -> Floats:
        return np.concatenate([self._totals(factor, values) for factor in self._order], dtype=float)

    def cross(self, weights: Floats) -> Cross:
        upper = np.zeros((self.width, self.width - self.head))
        for a, b in combinations_with_replacement(self._order, 2):
            rest = slice(self.columns[b].start - self.head, self.columns[b].stop - self.head)
            if a != b:
                upper[self.columns[a], rest] = self.table(a, b, weights)
            elif self.codes[a].ndim == 2:
                upper[self.columns[a], rest] = self.table(a, a, weights) / 2
            elif a != self._order[0]:  # a level's total is that of its column in the table with the head
                upper[self.columns[a], rest] = np.diag(upper[: self.head, rest].sum(axis=0) / 2)
        block = upper[self.head :]
        return self._totals(self._order[0], weights), upper[: self.head], block + block.T

    def table(self, a: int, b: int, weights: Floats, other: "Factors | None" = None) -> Floats:
        """The block of X'WX for two factors: the weights added up by their levels. `b` may be of another design."""
        other = other or self
        if other.codes[b].ndim == 2:
            return np.column_stack([self._totals(a, weights * column) for column in other.codes[b].T])
        if self.codes[a].ndim == 2:
            return other.table(b, a, weights, self).T
        shape = self.sizes[a], other.sizes[b]
        added = np.bincount(self.codes[a] * shape[1] + other.codes[b], weights, shape[0] * shape[1])
        return np.asarray(added, dtype=float).reshape(shape)

    def products(self, other: "Factors", weights: Floats) -> Floats:
        """X'WZ in full, where Z is a design with the same rows."""
        return np.block([[self.table(a, b, weights, other) for b in other._order] for a in self._order])

    def quadratic_forms(self, matrix: Floats) -> Floats:
        """x'Mx for each row x."""
        entries: list[tuple[Any, Any]] = []  # where each row has a number, and what it is
        for columns, codes in zip(self.columns, self.codes, strict=True):
            entries += [(columns.start + codes, 1)] if codes.ndim == 1 else enumerate(codes.T, columns.start)
        return sum((matrix[a, b] * x * y for a, x in entries for b, y in entries), start=np.zeros(len(self.codes[0])))

    def only(self, factors: Sequence[int]) -> "Factors":
        return Factors([self.codes[f] for f in factors], [self.sizes[f] for f in factors])

    def take(self, rows: Codes) -> "Factors":
        return Factors([codes[rows] for codes in self.codes], self.sizes)

    def beside(self, other: "Factors") -> "Factors":
        return Factors(self.codes + other.codes, self.sizes + other.sizes)

    def rank(self) -> int:
        return Span(self, np.ones(len(self.codes[0]), bool)).rank

    def _totals(self, factor: int, values: Floats) -> Floats:
        codes = self.codes[factor]
        return np.asarray(np.bincount(codes, values, self.sizes[factor]) if codes.ndim == 1 else values @ codes, float)


class _Eliminated:
    """X'WX with its head eliminated: `reduced` is what is left of the rest (the Schur complement)."""

    def __init__(self, cross: Cross) -> None:
        diagonal, border, self.block = cross
        self.head = len(diagonal)
        self.inverse = np.divide(1, diagonal, out=np.zeros(self.head), where=diagonal > 0)
        self.means = border * self.inverse[:, None]
        self.reduced = self.block - border.T @ self.means


class Span(_Eliminated):
    """What some of a design's rows can determine. `basis` lists independent columns among those after the head."""

    def __init__(self, design: Design, rows: Mask) -> None:
        super().__init__(design.cross(rows.astype(float)))
        self.basis: Codes = np.zeros(0, np.intp)
        scale = np.sqrt(np.maximum(np.diag(self.block), 1))
        scaled = self.reduced / np.outer(scale, scale)
        if np.diag(scaled).max(initial=0) > ALIASED:  # LAPACK does not hold its first pivot to the tolerance
            _, pivots, rank, _ = lapack.dpstrf(scaled, tol=ALIASED)
            self.basis = np.sort(pivots[:rank] - 1)
        self.rank = int(np.count_nonzero(self.inverse)) + len(self.basis)

    @property
    def kept(self) -> Codes:
        """Independent columns among them all."""
        return np.r_[np.flatnonzero(self.inverse), self.head + self.basis]

    def estimable(self, contrasts: Floats) -> Mask:
        """Whether each row, a weighted sum of coefficients, is the same for all the solutions that fit equally."""
        head = contrasts[:, : self.head]
        rest = contrasts[:, self.head :] - head @ self.means
        aliases = np.linalg.solve(self.reduced[np.ix_(self.basis, self.basis)], self.reduced[self.basis])
        left = np.hstack([head[:, self.inverse == 0], rest - rest[:, self.basis] @ aliases])
        return np.abs(left).max(axis=1, initial=0) < ESTIMABLE


class Equations(_Eliminated):
    """Solves X'WX b = v. The coefficients of columns that `span` finds aliased are held at zero."""

    def __init__(self, cross: Cross, span: Span | None = None) -> None:
        super().__init__(cross)
        self._basis = span.basis if span else np.arange(len(self.reduced))
        try:
            self._root = cho_factor(self.reduced[np.ix_(self._basis, self._basis)], check_finite=False)
        except np.linalg.LinAlgError as error:
            raise FitError("did not converge") from error

    def solve(self, right: Floats) -> Floats:
        """`right` is one v, or a matrix with a v in each row."""
        head = right[..., : self.head]
        reduced = right[..., self.head :] - head @ self.means
        rest = np.zeros_like(reduced)
        rest[..., self._basis] = cho_solve(self._root, reduced[..., self._basis].T, check_finite=False).T
        return np.concatenate([head * self.inverse - rest @ self.means.T, rest], axis=-1)

    def log_determinant(self) -> float:
        return float(2 * np.log(np.diag(self._root[0])).sum() - np.log(self.inverse).sum())

    def inverted(self) -> Cross:
        """The same three parts of the inverse, which is dense and too large to want whole. No column is aliased."""
        block = cho_solve(self._root, np.eye(len(self.reduced)), check_finite=False)
        border = -self.means @ block
        return self.inverse - np.einsum("ij,ij->i", border, self.means), border, block
