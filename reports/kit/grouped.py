"""Words and panels that go through the groups of a result, each with its own value, curve or series."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from fishhouse.analysis.engine.groups import split
from fishhouse.etl.kinds.units import family
from fishhouse.reports.kit.exhibits import Figure
from fishhouse.reports.kit.names import in_series, sentence_case, within
from fishhouse.reports.kit.numbers import amount, with_error
from fishhouse.reports.kit.plots import Panel, panel_figures
from fishhouse.reports.kit.trends import trend

MOST_NAMED = 3
MOST_FOR_ASSESSMENT = 6
"""More groups than this are a comparison, and not a set of values for an assessment."""


def per_unit(unit: str, stored: str = "mm") -> float:
    """What a stored length or weight is multiplied by to show it in a unit."""
    return 1 / float(family(stored)[unit])


def per_group(frame: pd.DataFrame, column: str, by: Sequence[str], unit: str = "", se: str = "") -> str:
    """Each group's value, to follow "was": "912 mm (SE 48) for females and 850 mm (SE 30) for males".

    Of many groups it gives the range. It is empty if there is no value to quote.
    """
    known = frame[frame[column].notna()]
    values = [(group, rows.iloc[0]) for group, rows in split(known, by)]
    if len(values) > MOST_NAMED:
        low, high = (amount(value, unit) for value in (known[column].min(), known[column].max()))
        return f"{low} in every group" if low == high else f"between {low} and {high}, depending on the group"
    printed = [with_error(row[column], row[se] if se else None, unit) for _, row in values]
    return in_series([words + within(group) for words, (group, _) in zip(printed, values, strict=True)])


def trends(frame: pd.DataFrame, subject: str, column: str = "value", by: Sequence[str] = (), **how: str) -> str:
    """`trend` with its subject, less the last full stop. A few levels of a second `by` column get a sentence each."""
    parts = list(split(frame, by[-1:])) if len(by) > 1 else []
    if not 1 < len(parts) <= MOST_NAMED:
        return f"{sentence_case(subject)} {trend(frame, column, by, **how)}"
    said = (f"{within(group).lstrip()} {subject} {trend(rows, column, by[:-1], **how)}" for group, rows in parts)
    return ". ".join(map(sentence_case, said))


def stand_apart(frame: pd.DataFrame, column: str = "estimate", se: str = "se") -> bool | None:
    """Whether the rows differ by more than their errors would make them, by a test at 5%. None for a single row."""
    values, errors = frame[[column, se]].dropna().to_numpy(float).T
    if len(values) < 2:
        return None
    weights = np.maximum(errors, 1e-100) ** -2.0
    return bool(chdtrc(len(values) - 1, weights @ (values - np.average(values, weights=weights)) ** 2) < 0.05)


def group_grid(
    panels: Sequence[Panel], *, key: str, caption: str, source: Sequence[str], x: str, y: str
) -> Iterator[Figure]:
    """Panels on one scale, in as many columns as suit their number."""
    columns, height = (1, 2.7) if len(panels) == 1 else (2, 2.4) if len(panels) < 7 else (3, 1.8)
    return panel_figures(
        panels, key=key, caption=caption, source=source, x=x, y=y, columns=columns, row_height_in=height, shared_y=True
    )
