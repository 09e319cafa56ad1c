"""All the wording of a chapter from one place. Each function here is also a filter of a paper's templates."""

from collections.abc import Callable
from typing import Any

import pandas as pd

from fishhouse.analysis.engine.settings import SpeciesSettings
from fishhouse.common.phrases import label, listed, year_ranges
from fishhouse.reports.kit.conditions import condition
from fishhouse.reports.kit.grouped import trends
from fishhouse.reports.kit.names import (
    all_called,
    called,
    group_name,
    group_title,
    heading,
    in_group,
    level_name,
    plain_name,
    sentence_case,
    spoken,
    unit_of,
    within,
)
from fishhouse.reports.kit.numbers import (
    about,
    amount,
    count,
    fixed,
    known,
    number,
    percent,
    precise,
    setting,
    share,
    spelled,
    with_error,
    year_span,
)
from fishhouse.reports.kit.trends import compare, peak, recent, shape, trend, trough

__all__ = [
    "about",
    "all_called",
    "amount",
    "called",
    "compare",
    "condition",
    "count",
    "course",
    "extremes",
    "fixed",
    "group_name",
    "group_title",
    "heading",
    "in_group",
    "known",
    "label",
    "level_name",
    "listed",
    "number",
    "peak",
    "percent",
    "plain_name",
    "precise",
    "recent",
    "sentence_case",
    "setting",
    "shape",
    "share",
    "species_name",
    "spelled",
    "spoken",
    "trend",
    "trends",
    "trough",
    "unit_of",
    "with_error",
    "within",
    "year_ranges",
    "year_span",
]


def extremes(frame: pd.DataFrame, column: str = "value", over: str = "year") -> dict[str, Any] | None:
    """The `first`, `last`, `lowest` and `highest` rows of a series, among the `n` (if any) that have a value."""
    rows = frame[frame[column].notna()].sort_values(over).to_dict("records")
    if not rows:
        return None
    lowest, highest = (pick(rows, key=lambda row: _without_noise(row[column])) for pick in (min, max))
    return {"first": rows[0], "last": rows[-1], "lowest": lowest, "highest": highest, "n": len(rows)}


def _without_noise(value: Any) -> Any:
    """So that of values which differ only by rounding error, the earliest is named on any machine."""
    return float(f"{value:.10g}") if isinstance(value, float) else value


def course(frame: pd.DataFrame, column: str = "value", unit: str = "", over: str = "year") -> str:
    """A series in a clause, to follow its name: "ranged from 2.3 kg in 1970 to 15 kg in 1980, and ended at ..."."""
    found = extremes(frame, column, over)
    if found is None:
        return "has no value to show"

    def at(which: str) -> str:
        return f"{amount(found[which][column], unit)} in {label(found[which][over])}"

    if found["n"] == 1:
        return f"was {at('last')}"
    if found["lowest"] is found["highest"]:
        return f"was {amount(found['last'][column], unit)} throughout"
    ranged = f"ranged from {at('lowest')} to {at('highest')}"
    return (
        ranged
        if found["last"] is found["lowest"] or found["last"] is found["highest"]
        else f"{ranged}, and ended at {at('last')}"
    )


def species_name(settings: SpeciesSettings) -> str:
    """A species as a sentence can hold it: "species 131" for a code, "gray triggerfish" for a name in capitals."""
    if settings.species_name or not (species := settings.species):
        return settings.species_name or ""
    if any(character.isdigit() for character in species):
        return f"species {species}"
    return species.lower() if species.isupper() and len(species) > 4 else species


FILTERS: dict[str, Callable[..., Any]] = {name: globals()[name] for name in __all__}
