"""Numbers and series in words: the filters that a paper's templates use."""

import math
from collections.abc import Callable
from typing import Any

import pandas as pd

from fishhouse.analysis.engine.settings import SpeciesSettings
from fishhouse.common.phrases import counted, group_name, in_group, label, listed, year_ranges

UNKNOWN = "not available"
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


def extremes(frame: pd.DataFrame, column: str = "value", over: str = "year") -> dict[str, Any] | None:
    """The `first`, `last`, `lowest` and `highest` rows of a series, among the `n` (if any) that have a value."""
    rows = frame[frame[column].notna()].sort_values(over).to_dict("records")
    if not rows:
        return None
    lowest, highest = (pick(rows, key=lambda row: row[column]) for pick in (min, max))
    return {"first": rows[0], "last": rows[-1], "lowest": lowest, "highest": highest, "n": len(rows)}


def course(frame: pd.DataFrame, column: str = "value", unit: str = "", over: str = "year") -> str:
    """A series in a clause, to follow its name: "ranged from 2.3 kg in 1970 to 15 kg in 1980, and ended at ..."."""
    found = extremes(frame, column, over)
    if found is None:
        return "has no value to show"

    def amount(which: str) -> str:
        return f"{number(found[which][column])}{' ' if unit[:1].isalpha() else ''}{unit}"

    def at(which: str) -> str:
        return f"{amount(which)} in {label(found[which][over])}"

    if found["n"] == 1:
        return f"was {at('last')}"
    if found["lowest"][column] == found["highest"][column]:
        return f"was {amount('last')} throughout"
    ranged = f"ranged from {at('lowest')} to {at('highest')}"
    return (
        ranged
        if found["last"] is found["lowest"] or found["last"] is found["highest"]
        else f"{ranged}, and ended at {at('last')}"
    )


def sentence_case(words: str) -> str:
    """The first letter in capitals and the rest, which may be a user's label, untouched."""
    return words[:1].upper() + words[1:]


def heading(name: str) -> str:
    """A name from the project file as a heading: "US landings" for us_landings."""
    words = ["US" if word == "us" else word for word in name.split("_")]
    return sentence_case(" ".join(words))


def species_name(settings: SpeciesSettings) -> str:
    """A species as a sentence can hold it: "species 131" for a code, "gray triggerfish" for a name in capitals."""
    if settings.species_name or not (species := settings.species):
        return settings.species_name or ""
    if any(character.isdigit() for character in species):
        return f"species {species}"
    return species.lower() if species.isupper() and len(species) > 4 else species


FILTERS: dict[str, Callable[..., Any]] = {
    function.__name__: function
    for function in (
        *(known, number, fixed, setting, percent, share, count, year_span, extremes, course, sentence_case),
        *(group_name, heading, in_group, label, listed, species_name, year_ranges),
    )
}
