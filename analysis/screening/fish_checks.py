"""Warnings that any method gives about an input of kind fish. Its steps must read checked_INPUT for that input."""

from collections.abc import Sequence

from fishhouse.analysis.engine.length_weight import LengthWeight
from fishhouse.analysis.engine.run import Run
from fishhouse.common.phrases import listed, year_ranges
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


def warn_of_doubtful_fish(run: Run, setting: str) -> None:
    """Warn of lengths or weights in the wrong unit."""
    usable = f"(FROM {run.relation(f'checked_{setting}')} WHERE length_fault IS NULL)"
    _warn_of_units(run, setting, usable)
    _warn_of_odd_years(run, setting, usable)


def _warn_of_units(run: Run, setting: str, usable: str) -> None:
    [(longest, length, weight)] = run.db.execute(
        "SELECT quantile_disc(length_mm, 0.99), median(length_mm) FILTER (weight_kg > 0), "
        f"median(weight_kg) FILTER (weight_kg > 0) FROM {usable}"
    ).fetchall()
    if weight and not is_plausible(weight, length):
        run.warn(
            f"In the input {setting} the median weighed fish is {length:,.0f} mm long and weighs {weight:,.3g} kg, "
            "which no fish does. The lengths may be centimeters, or the weights grams: check the source's units key."
        )
    elif longest and not weight and longest < SMALLEST_USUAL_MM:
        run.warn(
            f"In the input {setting} 99% of lengths are {longest:,.0f} mm or less, so they look like centimeters. "
            + UNITS_FIX
        )


def _warn_of_odd_years(run: Run, setting: str, usable: str) -> None:
    """An extract put together from several files can change its unit from one year to the next."""
    years = run.db.execute(f"SELECT year, median(length_mm), max(length_mm) FROM {usable} GROUP BY year").fetchall()
    largest_median = max((median for _, median, _ in years), default=0)
    if small := [year for year, _, longest in years if longest < largest_median / 5]:
        run.warn(
            f"In the input {setting} every length in {year_ranges(small)} is under a fifth of another year's median, "
            "so they look like centimeters. If they are, load those files as a source with a units key of its own."
        )


def warn_of_mixed_length_types(run: Run, settings: Sequence[str], within: Sequence[str]) -> None:
    """For a method that does not convert lengths, and so would take a total length for a fork length."""
    if types := _pooled_types(run, settings, within):
        run.warn(
            f"Lengths of different types ({listed(types)}) in {listed(settings)} are treated as if they were alike, "
            "which biases the results. Convert them with the source's derive key, or keep one type with its where key."
        )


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
        run.warn(
            f"length_weight makes a fish of {usual_mm:,.0f} mm weigh {weight:,.3g} kg, which no fish does. Check its "
            f'units (length = "{relation.length}", weight = "{relation.weight}") and the units key of the source.'
        )
