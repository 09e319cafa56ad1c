"""Guesses the units of a file's columns: from their headers, or else from the size of their values."""

import math
from collections.abc import Iterator

from fishhouse.etl.drafting.columns import Found, stated_unit
from fishhouse.etl.drafting.tables import Table
from fishhouse.etl.kinds import COLUMNS
from fishhouse.etl.kinds.units import family

LONGEST_CM = 200  # few fish are longer, and few samples of fish in mm are all shorter
USUAL_PAIRS = (("cm", "kg"), ("mm", "g"), ("mm", "kg"), ("cm", "g"), ("in", "lb"), ("mm", "lb"), ("in", "kg"))


def guess_units(table: Table, found: Found) -> Iterator[tuple[str, str, str]]:
    """Each column that has a unit, the unit, and the grounds for it."""
    stated = {name: unit for name, header in found.items() if (unit := stated_unit(header, name))}
    sized = _of_fish(table, found, stated) if "length_mm" in found else _of_tows(table, found)
    for name, header in found.items():
        if not (unit := COLUMNS[name].unit):
            continue
        if name in stated:
            yield name, stated[name], "its header says so"
        elif name in sized:
            yield name, sized[name], f"from the size of its values, whose median is {header.median:.4g}"
        else:
            others = " or ".join(f'"{other}"' for other in family(unit) if other != unit)
            yield name, unit, f"nothing shows the unit of {header.name}, which could also be {others}"


def _of_fish(table: Table, found: Found, stated: dict[str, str]) -> dict[str, str]:
    """A fish weighs about a hundredth of a cube of water that is as long as it is."""
    length, weight = found["length_mm"], found.get("weight_kg")
    lengths = [stated["length_mm"]] if "length_mm" in stated else ["mm"] if length.high > LONGEST_CM else ["cm", "in"]
    shape = weight and table.measure(f"median({weight.number} / {length.number} ** 3) FILTER ({length.number} > 0)")
    if not shape or shape <= 0:
        return {"length_mm": lengths[0]}
    pairs = [pair for pair in USUAL_PAIRS if pair[0] in lengths and pair[1] == stated.get("weight_kg", pair[1])]

    def oddity(pair: tuple[str, str]) -> float:
        condition = 1e8 * shape * float(family("kg")[pair[1]]) / float(family("mm")[pair[0]]) ** 3
        return round(abs(math.log(condition, 9)))  # within a factor of 3 is no evidence, and the usual pair wins

    best = min(pairs, key=oddity, default=lengths[:1])
    return dict(zip(("length_mm", "weight_kg"), best, strict=False))


def _of_tows(table: Table, found: Found) -> dict[str, str]:
    sized = {}
    if swept := found.get("swept_km2"):
        sized["swept_km2"] = "km2" if swept.median < 0.5 else "ha" if swept.median < 100 else "m2"
    for count, name in (("number", "weight_kg"), ("kept_n", "kept_kg")):
        if count in found and name in found:
            each = f"median({found[name].number} / {found[count].number}) FILTER ({found[count].number} > 0)"
            sized |= {name: "g"} if (table.measure(each) or 0) > 50 else {}
    return sized
