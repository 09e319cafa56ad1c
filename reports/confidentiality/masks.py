"""Matching the rows of tables by their keys, and emptying those that are withheld."""

from collections.abc import Collection, Mapping, Sequence
from typing import TypeAlias

import numpy as np
import pandas as pd

from fishhouse.common.phrases import label

Cell = tuple[str, ...]
Rows: TypeAlias = pd.Series | np.ndarray
"""True in some rows of a table."""


def cells_of(frame: pd.DataFrame, keys: Sequence[str]) -> list[Cell]:
    """The cell of each row, as text, so that 2001 and 2001.0 are the same year."""
    columns = []
    for key in keys:
        positions, values = pd.factorize(frame[key])
        columns.append(np.array([*map(label, values.tolist()), ""], object)[positions])
    return list(zip(*columns, strict=True)) if keys else [()] * len(frame)


def among(cells: Sequence[Cell], chosen: Collection[Cell]) -> np.ndarray:
    return np.fromiter((cell in chosen for cell in cells), bool, len(cells))


def blank(frame: pd.DataFrame, withheld: pd.Series, columns: Collection[str]) -> pd.DataFrame:
    """The frame with the given columns emptied in the withheld rows, and a column `withheld` that says which."""
    return _blanked(frame, withheld, dict.fromkeys(columns, withheld))


def blank_each(frame: pd.DataFrame, hidden: Mapping[str, np.ndarray]) -> pd.DataFrame:
    """Like `blank`, where each column has its own withheld rows."""
    return _blanked(frame, np.any(list(hidden.values()), axis=0), hidden)


def _blanked(frame: pd.DataFrame, withheld: Rows, hidden: Mapping[str, Rows]) -> pd.DataFrame:
    frame = frame.assign(withheld=withheld | frame.get("withheld", False))
    for name, rows in hidden.items():
        if rows.any():
            column = frame[name]
            kind = float if is_number(column) else object if column.dtype == bool else column.dtype
            frame[name] = column.astype(kind).mask(rows)
    return frame


def is_number(column: pd.Series) -> bool:
    return pd.api.types.is_numeric_dtype(column) and not pd.api.types.is_bool_dtype(column)
