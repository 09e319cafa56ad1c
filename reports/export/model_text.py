"""What the data files of ADMB models have in common: comments after #, and numbers apart by white space."""

from collections.abc import Iterable

import pandas as pd


def comment(words: str) -> str:
    """One comment line. A line break in a user's label would start a line of data, so there is none."""
    return "# " + " ".join(words.replace("–", "-").split())


def numbers(values: Iterable[float], separator: str = " ") -> str:
    return separator.join(f"{value:.8g}" for value in values)


def sample_sizes(rows: pd.DataFrame) -> pd.Series:
    """Trips, or fish where the trips are unknown. Ages at length count fish."""
    return rows.fish.astype(float) if "length_mm" in rows else rows.trips.astype(float).fillna(rows.fish)
