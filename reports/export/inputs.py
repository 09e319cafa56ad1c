"""What a method offers to an assessment model. Its export.py in reports/methods/ has `model_inputs(results)`."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import pandas as pd


@dataclass(frozen=True, kw_only=True)
class Series:
    """`frame` has the `by` columns, `year`, `value` and `cv`. Catch and discards are in tonnes or in fish."""

    kind: Literal["index", "catch", "discards"]
    title: str
    unit: str
    frame: pd.DataFrame
    notes: Sequence[str] = ()


@dataclass(frozen=True, kw_only=True)
class Composition:
    """`frame` has the `by` columns, `year`, `bin`, `amount`, and the year's `fish` and `trips`.

    The amounts are scaled to add up to 1. A length bin is named by its lower edge in mm, and is `width_mm` wide. A
    year is left out if it has `enough` and that is false.
    """

    kind: Literal["lengths", "ages"]
    title: str
    frame: pd.DataFrame
    width_mm: float = 0
    notes: Sequence[str] = ()
