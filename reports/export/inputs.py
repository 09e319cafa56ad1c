"""What a method offers to an assessment model. Its export.py in reports/methods/ has `model_inputs(results)`."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import pandas as pd


@dataclass(frozen=True, kw_only=True)
class Series:
    """`frame` has the `by` columns, `year`, `value` and `cv`. Catch and discards are in "tonnes" or in "fish".

    A method may offer one kind in both units. A model's file takes the one that it reads, and an export the first.
    """

    kind: Literal["index", "catch", "discards"]
    title: str
    unit: str
    frame: pd.DataFrame
    notes: Sequence[str] = ()


@dataclass(frozen=True, kw_only=True)
class Composition:
    """`frame` has the `by` columns, `year`, `bin`, `amount`, and the sample's `fish` and `trips`.

    A sample is a year, or in `age_at_length` a year and a `length_mm`. Its amounts are scaled to add up to 1, and it
    is left out if it has `enough` and that is false. A length bin is named by its lower edge in mm, and is `width_mm`
    wide. `length_ends` are the bins that also hold all shorter and all longer fish, and `plus_group` holds all older.
    """

    kind: Literal["lengths", "ages", "age_at_length"]
    title: str
    frame: pd.DataFrame
    width_mm: float = 0
    length_ends: tuple[float, float] | None = None
    plus_group: int | None = None
    notes: Sequence[str] = ()


@dataclass(frozen=True, kw_only=True)
class AtAge:
    """`frame` has the `by` columns, every whole `age` of a run, and `value`, which in `ageing_error` is an SD."""

    kind: Literal["ageing_error", "natural_mortality", "maturity"]
    title: str
    frame: pd.DataFrame
    notes: Sequence[str] = ()
