"""Matching the rows of tables by their keys, and emptying those that are withheld."""

from collections.abc import Collection, Sequence

import numpy as np
import pandas as pd

from fishhouse.common.phrases import label

Cell = tuple[str, ...]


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
    frame = frame.assign(withheld=withheld | frame.get("withheld", False))
    for column in columns if withheld.any() else ():
        kind = float if is_number(frame[column]) else object if frame[column].dtype == bool else frame[column].dtype
        frame[column] = frame[column].astype(kind).mask(withheld)
    return frame


def is_number(column: pd.Series) -> bool:
    return pd.api.types.is_numeric_dtype(column) and not pd.api.types.is_bool_dtype(column)
