"""What a method gives to a paper: its tables, its figures, and the values that its sentences quote.

Every string here is plain text and is printed as it stands, so users' labels are safe in captions and headers.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import pandas as pd

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

WITHHELD_MARK = "*"


@dataclass(frozen=True)
class Column:
    """One column of a table.

    Numbers get `digits` decimals and thousands separators; without `digits`, as many decimals as suit the column.
    With `significant`, each has that many significant digits instead, for numbers of unlike sizes such as parameters.
    With `error`, the name of the frame's column of its standard errors, each has the digits that its error supports.
    Columns that name the same `quantity`, such as a mean and its limits, get the same decimals.
    A `label` column (a year, an age, a name) identifies its row: it gets no separators, is a row header, and is
    repeated in each part of a table that is split for width. Neighbours with one `group` share a spanning header.
    """

    name: str
    header: str
    digits: int | None = None
    group: str = ""
    label: bool = False
    significant: int | None = None
    quantity: str = ""
    error: str = ""


@dataclass(frozen=True, kw_only=True)
class Exhibit:
    """`key` names it within its analysis, for cross-references. `source` lists the result tables behind it.

    With an `appendix` (its title), the exhibit goes there instead of among the main tables and figures.
    One that `continues` the exhibit with some key is referred to, and left out, together with that one.
    """

    key: str
    caption: str
    source: Sequence[str]
    appendix: str = ""
    continues: str = ""


@dataclass(frozen=True, kw_only=True)
class Table(Exhibit):
    """`marks` has the frame's index and some of its columns: text to print after a cell, explained in `note`.

    A missing value is printed as a dash, or as its mark if it has one. In a row whose `withheld` column is true, it
    is printed as WITHHELD_MARK.
    """

    frame: pd.DataFrame
    columns: Sequence[Column]
    marks: pd.DataFrame | None = None
    note: str = ""


@dataclass(frozen=True, kw_only=True)
class Figure(Exhibit):
    """`draw` fills an empty canvas of the text's width and `height_in`. `alt` describes it, from the data."""

    alt: str
    draw: Callable[["Canvas"], None]
    height_in: float = 3.6


@dataclass(frozen=True)
class ForAssessment:
    """A row of the paper's closing table. `quantity` has its unit, and `basis` says briefly where it comes from."""

    quantity: str
    value: float
    se: float | None = None
    group: Mapping[str, Any] = field(default_factory=dict)
    basis: str = ""


@dataclass(frozen=True)
class Chapter:
    """One analysis's share of a paper. Its prose is the method's text.md.j2, which is given `values`."""

    title: str
    exhibits: Sequence[Table | Figure]
    values: Mapping[str, Any] = field(default_factory=dict)
    for_assessment: Sequence[ForAssessment] = ()
