"""Sets aside the atoms that cannot matter to an audit, so that its cost follows the cells and not the records.

Deal the businesses into as many hands as the rule asks for. Any too few of them miss a whole hand. So an atom can be
set aside if, in every hand, atoms that are kept can stand in for it in all of the sums.
"""

from collections.abc import Iterable

import numpy as np
from scipy.sparse import csr_array

from fishhouse.reports.confidentiality.span import PRIME, Span


def atoms_that_matter(sums_of: csr_array, hands: Iterable[np.ndarray], firmness: np.ndarray) -> np.ndarray:
    """`sums_of` has a row for each atom. A hand says which atoms have a business in it. The firmest are kept first."""
    random, kept = np.random.default_rng(0), np.zeros(len(firmness), bool)
    order = np.lexsort((random.random(len(firmness)), -firmness))
    for hand in hands:
        span = Span()
        while len(pending := order[((outside := _outside(span, sums_of, random)) & hand)[order]]):
            for atom in pending[: sums_of.shape[1]].tolist():
                sums = sums_of.indices[sums_of.indptr[atom] : sums_of.indptr[atom + 1]]
                kept[atom] |= span.include(dict.fromkeys(sums.tolist(), 1))
        kept |= outside
    return kept


def _outside(span: Span, vectors: csr_array, random: np.random.Generator) -> np.ndarray:
    """Which vectors are not in a span: those that are not at right angles to a random vector that all of it is.

    The chance of missing one is one in the prime.
    """
    normal = random.integers(PRIME, size=vectors.shape[1]).tolist()
    for pivot, row in span.rows.items():
        normal[pivot] = -sum(value * normal[position] for position, value in row.items() if position != pivot) % PRIME
    return vectors @ np.array(normal) % PRIME != 0
