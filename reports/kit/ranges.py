"""The spread of a column in words."""

import pandas as pd

from fishhouse.reports.kit.numbers import UNKNOWN, fixed


def ranging(values: pd.Series, digits: int = 0, unit: str = "") -> str:
    """ "between 12% and 30%", "between 240 and 310 mm", or the one value if the ends print alike."""
    if (known := values.dropna()).empty:
        return UNKNOWN
    low, high = fixed(known.min(), digits), fixed(known.max(), digits)
    after = f"{' ' * (unit not in ('', '%'))}{unit}"
    return f"{low}{after}" if low == high else f"between {low}{'%' * (unit == '%')} and {high}{after}"
