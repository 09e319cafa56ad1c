"""A reader who tries to work out a few businesses' numbers from everything that an analysis releases.

It uses no code or declaration of the product. It knows who fished where, but no amounts. The amounts are random, so a
released number that equals a sum of records, or a share of one sum in another, can only be that: an equation.
"""

from dataclasses import dataclass, field
from itertools import combinations

import numpy as np
import pandas as pd

PLACEHOLDER = "UNKNOWN"
SCALES = (1, 100, 1e-3, 1 / 0.45359237)
"""As it is, in percent, in tonnes and in pounds."""


@dataclass(frozen=True)
class Secret:
    """The `amount` of some `records`, which tables may add up by any `labels`; None if no table adds anything up.

    `tables` has a column of each table whose rows may not be shown for too few of these records' businesses.
    """

    records: pd.DataFrame
    amount: str | None
    labels: list[str]
    tables: dict[str, str] = field(default_factory=dict)


def exposed(secret, released):
    """What can be learned of one or two businesses from some tables, by name."""
    records = secret.records[secret.records[secret.amount] > 0] if secret.amount else secret.records
    yield from _thin_rows(secret, records, released)
    if secret.amount:
        kinds = [*secret.labels, *records.filter(["vessel", "dealer"])]
        records = records.groupby(kinds, dropna=False, as_index=False)[secret.amount].sum()
        yield from _solved(records, _equations(secret, records, released))


def _thin_rows(secret, records, released):
    for name, column in secret.tables.items():
        shown = released[name].dropna(subset=column).assign(everything=0)
        keys = ["everything", *(label for label in secret.labels if label in shown)]
        behind = shown[keys].drop_duplicates().merge(records.assign(everything=0), on=keys)
        for role in records.filter(["vessel", "dealer"]):
            counts = behind[role].mask(behind[role] == PLACEHOLDER).groupby([behind[key] for key in keys]).nunique()
            yield from (f"{name}.{column} of {cell}" for cell in counts.index[counts < 3])


def _numbers(released):
    """Every released number, and the product of any two in a row, such as a mean and its count."""
    found = []
    for frame in released.values():
        values = frame.select_dtypes("number").astype(float).to_numpy().T
        found += [*values, *(one * other for one, other in combinations(values, 2))]
    numbers = np.concatenate(found)
    return np.unique(np.concatenate([numbers[np.isfinite(numbers)] / scale for scale in SCALES]))


def _equations(secret, records, released):
    numbers, amounts = _numbers(released), records[secret.amount].to_numpy(float)

    def is_released(value):
        return np.searchsorted(numbers, value * (1 + 1e-11)) > np.searchsorted(numbers, value * (1 - 1e-11))

    groupings = [keys for size in range(len(secret.labels) + 1) for keys in combinations(secret.labels, size)]
    cells = {
        keys: records.groupby(list(keys) or np.zeros(len(records)), dropna=False).ngroup().to_numpy()
        for keys in groupings
    }
    sums = {keys: np.bincount(cell, amounts)[cell] for keys, cell in cells.items()}
    for keys, cell in cells.items():
        firsts = np.unique(cell, return_index=True)[1]
        yield from (1.0 * (cell == cell[first]) for first in firsts[is_released(sums[keys][firsts])])
        for wider in combinations(keys, len(keys) - 1) if keys else ():
            shares = sums[keys] / sums[wider]
            for first in firsts[is_released(shares[firsts]) & (shares[firsts] < 1)]:
                yield (cell == cell[first]) - shares[first] * (cells[wider] == cells[wider][first])


def _solved(records, equations):
    """A sum over some records follows from the equations if no change that keeps them true can move it."""
    known = np.array([np.zeros(len(records)), *{equation.tobytes(): equation for equation in equations}.values()])
    sizes, directions = np.linalg.eigh(known.T @ known)
    freedom = directions[:, sizes < 1e-9]
    for role in records.filter(["vessel", "dealer"]):
        for few in combinations(sorted(set(records[role]) - {PLACEHOLDER}), 2):
            theirs = freedom[records[role].isin([*few, PLACEHOLDER])]
            if np.linalg.eigvalsh(theirs @ theirs.T)[0] < 1e-11:
                yield f"a sum of the records of {' and '.join(few)}"
