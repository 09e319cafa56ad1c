"""Checks of measured fish against what fish are like."""

from collections.abc import Sequence

from fishhouse.analysis.engine.length_weight import LengthWeight
from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.screening.queries import ask
from fishhouse.common.phrases import listed
from fishhouse.common.quoting import identifier

SMALLEST_USUAL_MM = 150
"""Few assessed stocks never reach this length, and most of them are below it in centimetres."""
USUAL_CONDITION = (0.02, 20.0)
"""Fulton's condition factor, 100 g/cm³, with room to spare: about 0.1 for an eel, 1 for a cod and 3 for a sunfish."""
UNITS_FIX = 'If they are, set units = { length_mm = "cm" } on the source.'


def condition(weight_kg: float, length_mm: float) -> float:
    return 1e8 * weight_kg / length_mm**3


def is_plausible(weight_kg: float, length_mm: float) -> bool:
    """Whether a fish of this length could weigh this much."""
    return USUAL_CONDITION[0] < condition(weight_kg, length_mm) < USUAL_CONDITION[1]


def find_odd_sizes(run: Run) -> None:
    """A whole input in the wrong unit has no other part to be compared with, only what fish are like."""
    for setting in (setting for setting, kind in run.kinds().items() if kind.name == "fish"):
        [sizes] = ask(run, "fish_sizes", {"fish": f"input_{setting}"})
        if sizes["weight"] and not is_plausible(sizes["weight"], sizes["length"]):
            run.find("impossible_fish", setting=setting, length=sizes["length"], weight=sizes["weight"])
        elif sizes["longest"] and not sizes["weight"] and sizes["longest"] < SMALLEST_USUAL_MM:
            run.find("lengths_look_small", setting=setting, longest=sizes["longest"])


def warn_of_mixed_length_types(run: Run, settings: Sequence[str], within: Sequence[str]) -> None:
    """For a method that does not convert lengths, and so would take a total length for a fork length.

    Its steps must read checked_INPUT for each of the inputs.
    """
    if types := _pooled_types(run, settings, within):
        run.find("mixed_length_types", names=types, settings=listed(settings))


def _pooled_types(run: Run, settings: Sequence[str], within: Sequence[str]) -> list[str]:
    """The length types that share a group with another, among the usable fish of some inputs."""
    groups = "".join(f"{identifier(name)}, " for name in within)
    stacked = " UNION ".join(
        f"SELECT DISTINCT {groups}upper(length_type) AS pooled FROM {run.relation(f'checked_{setting}')} "
        f"WHERE length_fault IS NULL AND length_type IS NOT NULL"
        for setting in settings
    )
    lists = f"SELECT {groups}list(pooled) AS names FROM ({stacked}) GROUP BY ALL"
    found = run.db.execute(f"SELECT DISTINCT unnest(names) FROM ({lists}) WHERE len(names) > 1 ORDER BY ALL")
    return [name for (name,) in found.fetchall()]


def warn_of_absurd_relation(run: Run, relation: LengthWeight, usual_mm: float) -> None:
    """Warn if a length-weight relation gives a fish of the usual length a weight that no fish has."""
    if not is_plausible(weight := relation.weight_kg(usual_mm), usual_mm):
        units = f'length = "{relation.length}", weight = "{relation.weight}"'
        run.find("impossible_length_weight", length=usual_mm, weight=weight, units=units)
