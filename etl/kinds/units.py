"""The units that a file may hold, and how each becomes the unit of a canonical column."""

from fractions import Fraction

# Each family gives its units' exact sizes in a common measure.
FAMILIES = (
    {"kg": "1", "g": "0.001", "lb": "0.45359237", "mt": "1000"},
    {"mm": "1", "cm": "10", "in": "25.4"},
    {"m": "1", "fm": "1.8288", "ft": "0.3048"},
    {"km2": "1", "nmi2": "3.429904", "ha": "0.01", "m2": "0.000001"},
)
# How headers spell them.
SPELLINGS = {unit: [unit] for sizes in FAMILIES for unit in sizes} | {
    "fm": ["fm", "fathoms"],
    "ft": ["ft", "feet"],
    "g": ["g", "grams"],
    "ha": ["ha", "hectares"],
    "in": ["in", "inches"],
    "kg": ["kg", "kgs", "kilograms"],
    "km2": ["km2", "sqkm"],
    "lb": ["lb", "lbs", "pounds"],
    "m": ["m", "meters", "metres"],
    "mm": ["mm", "millimeters", "millimetres"],
    "cm": ["cm", "centimeters", "centimetres"],
    "mt": ["mt", "tonnes", "metric_tons"],
    "nmi2": ["nmi2", "nm2", "sqnm"],
}


def family(unit: str) -> dict[str, str]:
    """The units that measure the same thing as this one."""
    return next(sizes for sizes in FAMILIES if unit in sizes)


def converted(value: str, held: str, wanted: str) -> str:
    """SQL that turns a value in the unit held into the unit wanted."""
    sizes = family(wanted)
    factor = Fraction(sizes[held]) / Fraction(sizes[wanted])
    if factor == 1:
        return value
    if factor.numerator == 1:
        return f"{value} / {factor.denominator}"
    product = f"{value} * CAST('{float(factor)!r}' AS DOUBLE)"
    # 15 inches must be 381 mm and not a hair less, or the fish falls into the length bin below.
    return f"round({product}, 8)" if wanted == "mm" else product
