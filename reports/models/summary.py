"""What an update changed against the old file, for the analyst who must sign it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from fishhouse.common.phrases import year_ranges

SAME = 1e-6


@dataclass
class Change:
    """One block of one fleet. `old` and `new` are by year: its value, or the mean length or age of a composition.

    `warnings` call for a decision. `notes` say what was left out or assumed.
    """

    title: str
    measure: str
    old: pd.Series
    new: pd.Series
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def percent(self) -> pd.Series:
        both = self.old.index.intersection(self.new.index)
        old, new = self.old[both].astype(float), self.new[both].astype(float)
        return (100 * (new - old) / old).where(~np.isclose(new, old, rtol=SAME, atol=0), 0)

    @property
    def in_brief(self) -> str:
        percent = self.percent
        years = {
            "added": self.new.index.difference(self.old.index),
            "removed": self.old.index.difference(self.new.index),
            "revised": percent.index[percent != 0],
        }
        said = [f"{what} {year_ranges(which)}" for what, which in years.items() if len(which)]
        if len(moved := percent[np.isfinite(percent) & (percent != 0)]):
            said.append(f"the largest revision is {moved[moved.abs().idxmax()]:+.1f}%, in {moved.abs().idxmax()}")
        return f"{self.title}: {'; '.join(said) or f'the {self.measure} is unchanged'}."


def mean_bin(years: Sequence[int], sizes: Sequence[float], shares: np.ndarray, bins: Sequence[float]) -> pd.Series:
    """Each year's mean over the `bins`, with several samples of a year weighted by their `sizes`."""
    if not len(years):
        return pd.Series(dtype=float)
    totals = np.where(shares.sum(axis=1) > 0, shares.sum(axis=1), np.nan)
    frame = pd.DataFrame({"sum": shares @ np.array(bins) / totals * sizes, "size": sizes}, years).groupby(level=0).sum()
    return frame["sum"] / frame["size"]


def summary(heading: str, warnings: Sequence[str], cautions: Sequence[str], changes: Sequence[Change]) -> str:
    parts = {
        "To decide": warnings,
        "What changed": [change.in_brief for change in changes] or ["No data were replaced."],
        "About the estimates": cautions,
    }
    lines = [heading]
    for title, said in parts.items():
        lines += ["", title, "-" * len(title), *(f"- {sentence}" for sentence in said)] if said else []
    return "\n".join([*lines, *(line for change in changes for line in _details(change)), ""])


def _details(change: Change) -> Iterator[str]:
    title = f"{change.title}: {change.measure}"
    yield from ("", title, "-" * len(title), *dict.fromkeys(change.notes))
    yield f"{'year':>6}{'old':>14}{'new':>14}{'change':>10}"
    percent = change.percent
    for year in change.old.index.union(change.new.index):
        old, new = (f"{values[year]:.6g}" if year in values.index else "-" for values in (change.old, change.new))
        moved = f"{percent[year]:+.1f}%" if year in percent.index and np.isfinite(percent[year]) else ""
        yield f"{year:>6}{old:>14}{new:>14}{moved:>10}".rstrip()
