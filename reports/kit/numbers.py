"""Numbers as a sentence prints them."""

import math
from typing import Any

import pandas as pd

from fishhouse.common.phrases import counted, label

UNKNOWN = "not available"
SMALL = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def known(value: Any) -> bool:
    """Whether a value can be quoted. One that could not be estimated, or is withheld, cannot."""
    return not pd.isna(value)


def number(value: Any, significant: int = 3) -> str:
    """A number to a few significant digits, never rounded above its units: 0.0384, 7.86, 12,175."""
    if not known(value):
        return UNKNOWN
    if value == int(value):
        return fixed(value, 0)
    if abs(value) < 1e-4:
        return power_of_ten(f"{value:.{significant - 1}e}")
    rounded = float(f"{value:.{significant}g}")
    return fixed(value, max(significant - 1 - math.floor(math.log10(abs(rounded))), 0))


def power_of_ten(written: str, times: str = " × ") -> str:
    """A number as Python writes it, as a paper does: 2.1 × 10⁻⁵ for "2.1e-05"."""
    mantissa, _, exponent = written.partition("e")
    raised = f"{times}10{str(int(exponent)).translate(SUPERSCRIPT)}" if exponent else ""
    return mantissa.replace("-", "−") + raised


def fixed(value: Any, digits: int = 2) -> str:
    return f"{value:z,.{digits}f}".replace("-", "−") if known(value) else UNKNOWN


def setting(value: float) -> str:
    """A number that the user gave, with all of its digits."""
    return power_of_ten(label(value)) if isinstance(value, float) else label(value).replace("-", "−")


def percent(value: Any, digits: int = 0) -> str:
    """A value that is a percentage already."""
    return f"{fixed(value, digits)}%" if known(value) else UNKNOWN


def share(value: Any, digits: int = 0) -> str:
    """A share between 0 and 1, as a percentage."""
    return percent(100 * value, digits) if known(value) else UNKNOWN


def count(value: Any, noun: str, plural: str = "") -> str:
    return counted(value, noun, plural) if known(value) else f"an undisclosed number of {plural or noun + 's'}"


def year_span(first: Any, last: Any) -> str:
    return label(first) if first == last else f"{label(first)}–{label(last)}"


def amount(value: Any, unit: str = "") -> str:
    """A number with its unit: 7.86 kg, 12%."""
    return f"{number(value)}{' ' * (unit not in ('', '%'))}{unit}" if known(value) else UNKNOWN


def decimals_for(error: Any) -> int | None:
    """The decimals that give a standard error two significant digits. None without an error."""
    if not known(error) or not 0 < error < math.inf:
        return None
    return 1 - math.floor(math.log10(float(f"{error:.2g}")))


def precise(value: Any, error: Any) -> str:
    """A number with no more digits than its standard error supports: 912 ± 48 is 912, and 12,175 ± 3,400 is 12,200."""
    if (decimals := decimals_for(error)) is None or not known(value):
        return number(value)
    return fixed(round(value, decimals), min(max(decimals, 0), 8))


def with_error(value: Any, error: Any, unit: str = "") -> str:
    """An estimate and its standard error, to like digits: 912 mm (SE 48)."""
    if decimals_for(error) is None or not known(value):
        return amount(value, unit)
    return f"{precise(value, error)}{' ' * (unit not in ('', '%'))}{unit} (SE {precise(error, error)})"


def about(percentage: Any) -> str:
    """A percentage as one would say it: 45% for 43.8. It is never rounded to 0% or 100%."""
    if not known(percentage):
        return UNKNOWN
    if 0 < percentage < 1 or 99 < percentage < 100:
        return percent(min(max(percentage, 0.1), 99.9), 1)
    return percent(percentage if percentage < 20 or 90 < percentage < 105 else 5 * round(percentage / 5))


def spelled(n: int, noun: str = "", plural: str = "") -> str:
    """A count, in words if it is below ten: "three strata", "no tows", "12 years"."""
    if not known(n) or not 0 <= n < len(SMALL):
        return count(n, noun, plural) if noun else number(n)
    return f"{SMALL[int(n)]} {noun if n == 1 or not noun else plural or noun + 's'}".strip()
