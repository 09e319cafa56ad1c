"""Catch and discards as a model needs them: in its unit, and with a value in every year."""

from typing import Literal

import pandas as pd

from fishhouse.common.errors import DataError
from fishhouse.common.phrases import in_group, year_ranges
from fishhouse.reports.export.blocks import WITHHELD, ZERO, Fleet

Unit = Literal["mt", "1000 lb", "1000 fish"]
PER_OWN_UNIT: dict[Unit, tuple[str, float]] = {
    "mt": ("tonnes", 1),
    "1000 lb": ("tonnes", 1 / 0.45359237),
    "1000 fish": ("fish", 0.001),
}
FILLS = {"zero": "set to zero", "interpolate": "interpolated"}


def in_unit(fleet: Fleet, own: str, unit: Unit, mean_weight_kg: float | None) -> Fleet:
    """From "tonnes" or "fish". Only a mean weight turns the one into the other."""
    base, factor = PER_OWN_UNIT[unit]
    if base == own:
        return fleet.changed(fleet.rows.assign(value=fleet.rows.value * factor))
    if not mean_weight_kg:
        raise DataError(f"the model reads {unit}, and the estimates are in {own}. Give mean_weight_kg to convert them.")
    factor *= mean_weight_kg / 1000 if own == "fish" else 1000 / mean_weight_kg
    remark = f"Converted from {own} at {mean_weight_kg:g} kg a fish."
    return fleet.changed(fleet.rows.assign(value=fleet.rows.value * factor), remark)


def with_old_years(fleet: Fleet, old: pd.DataFrame) -> Fleet:
    """Takes every year that the estimates lack from the old file's rows, also before and after the series."""
    if (kept := old.index.difference(fleet.rows.index)).empty:
        return fleet
    rows = pd.concat([fleet.rows, old.loc[kept]]).sort_index()
    return fleet.changed(rows, f"The values of {year_ranges(kept)} are kept from the old file.")


def without_holes(fleet: Fleet, missing: str | None, old: pd.DataFrame | None = None) -> Fleet:
    """Fills the years that are withheld or lack an estimate inside the series, which the analyst must choose how to do.

    "keep" takes them from the `old` rows.
    """
    rows, where = fleet.rows.astype(float), in_group(fleet.group)
    if zeros := sorted(fleet.left_out.get(ZERO, ())):
        rows = pd.concat([rows, pd.DataFrame({"value": 0.0}, zeros)]).sort_index()
    fleet = fleet.changed(rows)
    if missing == "keep" and old is not None:
        fleet = with_old_years(fleet, old)
    rows = fleet.rows
    span = {*rows.index, *fleet.left_out.get(WITHHELD, ())}
    if rows.empty or not (holes := sorted(set(range(min(span), max(span) + 1)) - set(rows.index))):
        return fleet
    if missing not in ("zero", "interpolate"):
        choices = '"zero" or "interpolate"' + ', or "keep" for the old file\'s values' * (
            old is not None and not missing
        )
        raise DataError(
            f"there is no value for {year_ranges(holes)}{where}, and the model would take that as none caught. "
            f"{' '.join(fleet.notes)} Mend the estimates, or set missing to {choices}."
        )
    rows = rows.reindex(sorted({*rows.index, *holes}))
    rows["value"] = rows.value.fillna(0) if missing == "zero" else rows.value.interpolate(limit_direction="both")
    return fleet.changed(
        rows, f"The values of {year_ranges(holes)}{where} are not estimates: they are {FILLS[missing]}."
    )
