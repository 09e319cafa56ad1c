"""The pieces that methods' tables are laid out from. They move values about and never compute one."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from fishhouse.common.phrases import label
from fishhouse.reports.kit.exhibits import WITHHELD_MARK, Column, Table
from fishhouse.reports.kit.names import group_title, heading, is_grouping

YEAR = Column("year", "Year", label=True)


def label_columns(names: Sequence[str]) -> list[Column]:
    """Row headers for `by` or cell columns."""
    return [Column(name, heading(name), label=True) for name in names]


def filled(frame: pd.DataFrame, columns: Sequence[Column]) -> list[Column]:
    """The columns that have a value in some row."""
    return [column for column in columns if frame[column.name].notna().any()]


def with_lower_bounds(table: Table, note: str) -> Table:
    """Marks each `value` whose row has `lower_bound`, and explains the mark if there is any."""
    is_low = table.frame.lower_bound.eq(True) & table.frame.value.notna()
    marks = pd.DataFrame({"value": is_low.map({True: "+", False: ""})})
    return replace(table, marks=marks, note=f"+ {note}" if is_low.any() else "")


def spread(table: Table, across: Sequence[str]) -> Table:
    """A long table made wide: its value columns repeat for each level of `across`, and its marks move with them.

    Levels come in sorted order; give a categorical column to choose another. With one value column the levels are the
    headers, under that column's own; with several they span them.
    """
    if not across:
        return table
    labels = [column for column in table.columns if column.label and column.name not in across]
    values = [column for column in table.columns if not column.label]
    index = [column.name for column in labels]
    marks = _marks(table, [column.name for column in values])
    if table.frame.empty:
        return table
    frame = table.frame.reset_index(drop=True)
    by_row, by_level = (frame.groupby(list(keys), dropna=False, observed=True).ngroup() for keys in (index, across))
    # For each row and level of the wide table, the row of the long one, or -1.
    places = np.full((by_row.max() + 1, by_level.max() + 1), -1)
    places[by_row, by_level] = frame.index
    if (places >= 0).sum() < len(frame):
        raise ValueError(f"The table {table.key} has several rows for one cell.")
    columns, cell_marks = list(labels), {}
    cells = {name: frame[name].array.take(places.max(axis=1)) for name in index}
    levels = frame[list(across)].iloc[places.max(axis=0)].to_dict("records")
    for position, (level, rows) in enumerate(zip(levels, places.T, strict=True)):
        title = group_title(level) if all(map(is_grouping, level)) else ", ".join(map(_head, level, level.values()))
        for column in values:
            name = f"{column.name}_{position}"
            header, group = (title, column.header) if len(values) == 1 else (column.header, title)
            quantity, error = column.quantity or column.name, column.error and f"{column.error}_{position}"
            columns.append(replace(column, name=name, header=header, group=group, quantity=quantity, error=error))
            for wide, long in ((name, column.name), (error, column.error))[: 1 + bool(error)]:
                cells[wide] = frame[long].array.take(rows, allow_fill=True)
            cell_marks[name] = np.where(rows < 0, "", marks[column.name].to_numpy()[rows])
    return replace(table, frame=pd.DataFrame(cells), columns=columns, marks=pd.DataFrame(cell_marks, dtype=object))


def _head(column: str, value: object) -> str:
    return group_title({column: value}) if is_grouping(column) else label(value)


def _marks(table: Table, names: list[str]) -> pd.DataFrame:
    given = table.marks if table.marks is not None else pd.DataFrame()
    marks = given.reindex(index=table.frame.index, columns=names).astype(object).fillna("")
    if "withheld" in table.frame:
        marks = marks.mask(table.frame[names].isna().mul(table.frame.withheld, axis=0).astype(bool), WITHHELD_MARK)
    return marks
