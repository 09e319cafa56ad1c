"""What is compared to find a change of unit, for each kind of input, and the units that it could be in."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from sqlglot import exp

from fishhouse.analysis.engine.blanks import column, weighed_counts
from fishhouse.etl.kinds import Kind

Units = dict[float, tuple[str, str]]
"""For a factor: the unit of the part that is off by it, and the unit of the rest."""


def _both_ways(*steps: tuple[float, str, str]) -> Units:
    return {f: (small, large) for f, small, large in steps} | {1 / f: (large, small) for f, small, large in steps}


POUNDS = _both_ways((2.20462, "pounds", "kilograms"))
GRAMS: Units = {1000: ("grams", "kilograms"), 0.001: ("tonnes", "kilograms, or the rest in grams")}
TONNES = _both_ways(*((factor, "kilograms or pounds", "tonnes") for factor in (1000, 2204.62)))
THOUSANDS = _both_ways((1000, "single units", "thousands"))
LENGTHS = _both_ways(
    (10, "millimeters", "centimeters"), (25.4, "millimeters", "inches"), (1000, "millimeters", "meters")
)
INCHES = _both_ways((2.54, "centimeters", "inches"))
MINUTES = _both_ways((60, "minutes", "hours")) | {100: ("hours and minutes run together", "hours")}
DAYS = _both_ways((24, "hours", "days"))
AREAS = _both_ways(
    (100, "hectares", "square kilometers"),
    (1e4, "square meters", "hectares"),
    (1e6, "square meters", "square kilometers"),
)
MILES = _both_ways((3.4299, "square kilometers", "square nautical miles"))
AGES: Units = {12: ("months", "years"), 365: ("days", "years")}
DEPTHS = _both_ways((3.2808, "feet", "meters"), (1.8288, "meters", "fathoms"))


@dataclass(frozen=True)
class Measure:
    """`value` is compared between parts, and `column` is what would then be wrong.

    Regions, vessels and files really differ by factors such as those in `over_time`, which hold only between years.
    A `total` is added up by year, and is compared only with its own other years.
    """

    words: str
    column: str
    value: exp.Expr
    anywhere: Units = field(default_factory=dict)
    over_time: Units = field(default_factory=dict)
    total: bool = False


def _plain(words: str, name: str, anywhere: Units, over_time: Units | None = None) -> Measure:
    return Measure(words, name, column(name), anywhere, over_time or {})


def _total(words: str, name: str, units: Units) -> Measure:
    return Measure(words, name, column(name), {}, units, total=True)


_CONDITION = exp.case().when(column("count").eq(1), column("weight_kg") / exp.func("pow", column("length_mm"), "3"))
_OF_KIND = {
    "tows": [_plain("area swept by a tow", "swept_km2", AREAS, MILES), _plain("depth", "depth_m", {}, DEPTHS)],
    "trips": [_plain("time fished", "hours", MINUTES, DAYS)],
    "fish": [
        _plain("length of the fish", "length_mm", LENGTHS, INCHES),
        Measure("weight of the fish for their length", "weight_kg", _CONDITION, GRAMS | POUNDS),
        _plain("age of the fish", "age", {}, AGES),
        _plain("weight landed by a sampled trip", "trip_landed_kg", {}, GRAMS),
    ],
    "observer_hauls": [
        _plain("weight kept", "kept_lb", {}, TONNES),
        _plain("weight discarded", "discarded_lb", {}, TONNES),
        _plain("weight kept of all species", "kept_all_lb", {}, TONNES),
    ],
    "landings": [_total("weight landed", "weight_kg", TONNES | POUNDS)],
    "catch_estimates": [
        _total("number landed", "landings_n", THOUSANDS),
        _total("number discarded", "discards_n", THOUSANDS),
    ],
    "series": [_total("level of the series", "value", TONNES | THOUSANDS)],
    "series_at_age": [_total("number at all ages", "value", THOUSANDS)],
}


def measures_of(kind: Kind, efforts: Iterable[str] = ()) -> list[Measure]:
    """In the order in which they are tried: a length in centimeters also puts the weight for that length out.

    `efforts` are further columns that the analysis makes its effort of.
    """
    if not kind.name.endswith("_catch"):
        own = _OF_KIND.get(kind.name, [])
        others = sorted(set(efforts) - {measure.column for measure in own})
        return [*own, *(_plain("fishing effort", name, {}, MINUTES | DAYS | THOUSANDS) for name in others)]
    return [
        measure
        for count, weight in weighed_counts({each.name: each.sql_type for each in kind.columns}).items()
        for measure in (
            Measure("weight per fish", weight, column(weight) / exp.func("nullif", column(count), "0"), GRAMS | POUNDS),
            _plain("weight of a catch", weight, GRAMS),
        )
    ]
