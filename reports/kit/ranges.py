"""The spread of a column in words."""

import pandas as pd

from fishhouse.reports.kit.numbers import UNKNOWN, fixed


def ranging(values: pd.Series, digits: int = 0, unit: str = "", *, plain: bool = False) -> str:
    """ "between 12% and 30%", or the one value if the ends print alike. `plain` gives "12% to 30%", to follow "by"."""
    if (known := values.dropna()).empty:
        return UNKNOWN
    low, high = fixed(known.min(), digits), fixed(known.max(), digits)
    after = f"{' ' * (unit not in ('', '%'))}{unit}"
    if low == high:
        return f"{low}{after}"
    low += "%" * (unit == "%")
    return f"{low} to {high}{after}" if plain else f"between {low} and {high}{after}"
