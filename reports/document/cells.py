"""A table's values as the text that every format prints."""

import datetime
import math
import re
import statistics
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

import numpy as np
import pandas as pd

from fishhouse.reports.document.fonts import ems
from fishhouse.reports.document.page import printable
from fishhouse.reports.kit.exhibits import WITHHELD_MARK, Column, Table
from fishhouse.reports.kit.numbers import decimals_for, power_of_ten

MISSING = "–"
SIGNIFICANT = 3
MOST_DECIMALS = 6
WHOLE_PART = re.compile(r"[<>≤≥]? ?[−-]?\d[\d,]*")


@dataclass(frozen=True)
class Cell:
    """`number` is the value behind `text`, which shows `decimals` of it (None: a power of ten) and ends in `mark`.

    `inset` is the space to leave on its right, in ems, so that the column's decimal points line up.
    """

    text: str
    number: float | None = None
    decimals: int | None = None
    mark: str = ""
    inset: float = 0.0


@dataclass(frozen=True)
class Field:
    """A column with its cells. A `numeric` one is set flush right and never wraps."""

    header: str
    group: str
    label: bool
    numeric: bool
    cells: tuple[Cell, ...]


Grid = tuple[Field, ...]


def grid(table: Table) -> Grid:
    """Format every column of a table."""
    frame = table.frame
    withheld = frame["withheld"].fillna(False).astype(bool).tolist() if "withheld" in frame else [False] * len(frame)
    columns = _with_like_digits(table)
    return tuple(_field(column, frame, _marks(table, column.name), withheld) for column in columns)


def note(table: Table, fields: Grid) -> str:
    """The table's own note, and what the mark of a withheld cell means if the table has one."""
    hidden = any(cell.text == WITHHELD_MARK for field in fields if not field.label for cell in field.cells)
    unexplained = hidden and WITHHELD_MARK not in table.note
    return printable(f"{table.note} {WITHHELD_MARK} Withheld as confidential." if unexplained else table.note)


def number_text(value: float, decimals: int | None, *, separators: bool = True, significant: int = SIGNIFICANT) -> str:
    """A number with a true minus sign, which a rounded zero never has. Without `decimals`, as a power of ten."""
    if decimals is None:
        return power_of_ten(f"{value:.{significant - 1}e}", "×")
    comma = "," if separators else ""
    exact = isinstance(value, int) and decimals == 0
    return (f"{value:{comma}d}" if exact else f"{value:z{comma}.{decimals}f}").replace("-", "−")


def own_decimals(value: float, significant: int = SIGNIFICANT) -> int | None:
    """The decimals that show a number to some significant digits; None if it needs a power of ten."""
    if value == 0 or isinstance(value, int):
        return 0
    decimals = _decimals_for(value, significant)
    return None if decimals > MOST_DECIMALS or abs(value) >= 1e15 else decimals


def _decimals_for(value: float, significant: int) -> int:
    return max(0, significant - 1 - math.floor(math.log10(abs(value))))


def _exact_decimals(numbers: Sequence[float]) -> int:
    """The fewest decimals that lose nothing, or one more than the most that we print."""
    enough = (d for d in range(MOST_DECIMALS + 1) if all(math.isclose(n, round(n, d), rel_tol=1e-7) for n in numbers))
    return next(enough, MOST_DECIMALS + 1)


def _shared_decimals(numbers: Sequence[float]) -> int | None:
    """Decimals that give the typical number three significant digits and the smallest two; None if none suit all."""
    sizes = [abs(number) for number in numbers if number]
    if not sizes:
        return 0
    typical = _decimals_for(statistics.median_low(sizes), SIGNIFICANT)
    decimals = min(max(typical, _decimals_for(min(sizes), 2)), _exact_decimals(sizes))
    too_many = decimals > MOST_DECIMALS or (decimals > 0 and max(sizes) * 10**decimals >= 1e7) or max(sizes) >= 1e15
    return None if too_many else decimals


def _with_like_digits(table: Table) -> list[Column]:
    """The table's columns, with one number of decimals for all those of a quantity that leave it open."""
    open_columns = [column for column in table.columns if column.quantity and column.digits is None]
    sizes: dict[str, list[list[float]]] = {}
    for column in open_columns:
        if found := [abs(number) for number in map(_as_number, table.frame[column.name].tolist()) if number]:
            sizes.setdefault(column.quantity, []).append(found)
    digits = {quantity: _like_decimals(columns) for quantity, columns in sizes.items()}
    return [
        replace(column, digits=digits.get(column.quantity))
        if column in open_columns and not column.significant
        else column
        for column in table.columns
    ]


def _like_decimals(columns: Sequence[Sequence[float]]) -> int | None:
    """What most of the columns would take, or more if one would lose too much; None if their sizes are far apart."""
    own = [decimals for sizes in columns if (decimals := _shared_decimals(sizes)) is not None]
    if len(own) < len(columns) or max(own) - min(own) > 2:
        return None
    least = (max(_decimals_for(statistics.median_low(sizes), 2), _decimals_for(min(sizes), 1)) for sizes in columns)
    return min(max(statistics.median_high(own), *least), max(own))


def _marks(table: Table, name: str) -> list[str]:
    if table.marks is None or name not in table.marks:
        return [""] * len(table.frame)
    marks = table.marks[name]
    marks = marks if marks.index.equals(table.frame.index) else marks.reindex(table.frame.index)
    return [printable(mark) if isinstance(mark, str) else "" for mark in marks]


def _as_number(value: Any) -> float | None:
    if isinstance(value, bool) or not isinstance(value, Real | Decimal) or not math.isfinite(value):
        return None
    return int(value) if isinstance(value, Integral) else float(value)


def _as_text(value: Any) -> str | None:
    """What to print for something that is not a finite number; None if it is missing."""
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, list | tuple | np.ndarray):
        return printable(", ".join(map(str, value)))
    if isinstance(value, Real | Decimal) or pd.isna(value) is True:
        return None
    if isinstance(value, datetime.datetime):
        return f"{value:%Y-%m-%d %H:%M}".removesuffix(" 00:00")
    return printable(str(value))


def _field(column: Column, frame: pd.DataFrame, marks: list[str], withheld: list[bool]) -> Field:
    values = frame[column.name].tolist()
    supported = [decimals_for(error) for error in frame[column.error]] if column.error else [None] * len(values)
    numbers = [_as_number(value) for value in values]
    known = [number for number in numbers if number is not None]
    shared, significant = column.digits, column.significant or SIGNIFICANT
    if shared is None and not column.significant and not column.error:
        shared = min(_exact_decimals(known), MOST_DECIMALS) if column.label else _shared_decimals(known)
    cells, texts = [], []
    for value, number, mark, hidden, own in zip(values, numbers, marks, withheld, supported, strict=True):
        if number is not None:
            decimals = own_decimals(number, significant) if shared is None else shared
            if own is not None and own <= MOST_DECIMALS:
                decimals = max(own, 0)
            elif column.error and number == round(number) and abs(number) < 1e15:  # such as the oldest age
                decimals = 0
            digits = number_text(number, decimals, separators=not column.label, significant=significant)
            cells.append(Cell(digits + mark, number, decimals, mark))
        elif (text := _as_text(value)) is not None:
            cells.append(Cell(text + mark, mark=mark))
            texts.append(text)
        else:
            cells.append(Cell(WITHHELD_MARK) if hidden else Cell(mark or MISSING, mark=mark))
    numeric = all(map(_reads_as_number, texts)) or (bool(known) and max(map(len, texts)) <= 8)
    numeric = numeric and not column.label
    aligned = _aligned(cells) if numeric else cells
    return Field(printable(str(column.header)), printable(str(column.group)), column.label, numeric, tuple(aligned))


def _reads_as_number(text: str) -> bool:
    """Whether a method wrote a number as text, as "<0.001" or "12.5%"."""
    return not text or (len(text) < 16 and bool(re.fullmatch(WHOLE_PART.pattern + r"(\.\d+)?(%|×10\S+)?", text)))


def _aligned(cells: list[Cell]) -> list[Cell]:
    """Cells inset so that their whole parts end at one place. Dashes and words stand under the last digit."""
    tails = [ems(cell.text[whole.end() :]) if (whole := WHOLE_PART.match(cell.text)) else None for cell in cells]
    longest = max((tail for tail in tails if tail is not None), default=0.0)
    return [
        cell
        if tail is None or longest - tail < 0.01
        else Cell(cell.text, cell.number, cell.decimals, cell.mark, round(longest - tail, 2))
        for cell, tail in zip(cells, tails, strict=True)
    ]
