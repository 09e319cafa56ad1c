"""The `by` groups of a table."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import pandas as pd

Group = Mapping[str, Any]
"""A value for each `by` column. Empty when there are none."""


def split(frame: pd.DataFrame, by: Sequence[str]) -> Iterator[tuple[Group, pd.DataFrame]]:
    """Each group with its rows, in sorted order. Without `by`, all the rows (if any) are one group."""
    if by:
        for key, rows in frame.groupby(list(by), dropna=False):
            yield dict(zip(by, key, strict=True)), rows
    elif len(frame):
        yield {}, frame


def rows_of(frame: pd.DataFrame, group: Group) -> pd.DataFrame:
    """The rows of a table that belong to a group. Columns of the group that the table lacks do not matter."""
    for column, value in group.items():
        if column in frame:
            frame = frame[frame[column].isna() if pd.isna(value) else frame[column] == value]
    return frame
