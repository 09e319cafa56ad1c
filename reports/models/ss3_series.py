"""Catch, indices and discards as rows of a Stock Synthesis file, in the units and errors that the file declares."""

import math
import re
from collections.abc import Callable
from typing import NamedTuple

import pandas as pd

from fishhouse.common.errors import DataError
from fishhouse.reports.export.removals import Unit
from fishhouse.reports.export.ss3 import log_se
from fishhouse.reports.models.estimates import Estimates
from fishhouse.reports.models.ss3_file import BYCATCH, FileFleet, Row, Ss3File
from fishhouse.reports.models.ss3_rows import Replacement, usual_month
from fishhouse.reports.models.summary import Change

NUMBERS, BIOMASS, EFFORT = 0, 1, 2
CATCH_UNITS: dict[int, Unit] = {1: "mt", 2: "1000 fish"}


class Error(NamedTuple):
    """How the file states an error: from a value and its CV, and back."""

    stated: Callable[[float, float], float]
    cv: Callable[[float, float], float]


OF_LOGARITHM = Error(lambda _, cv: log_se(cv), lambda _, se: math.sqrt(math.expm1(min(se, 20) ** 2)))
AS_CV = Error(lambda _, cv: cv, lambda _, cv: cv)
OF_VALUE = Error(lambda value, cv: value * cv, lambda value, se: se / value if value else math.nan)


def series_rows(file: Ss3File, fleet: FileFleet, old: list[Row], estimates: Estimates) -> Replacement:
    entry = estimates.entry
    unit, error = {"catch": _catch, "index": _index, "discards": _discards}[entry.block](fleet)
    was = pd.DataFrame(
        [(row.year, row.values[3], error.cv(*row.values[3:])) for row in old], columns=["year", "value", "cv"]
    )
    was = was.astype({"year": int, "value": float, "cv": float}).groupby("year")
    before = was.agg({"value": "sum" if unit else "mean", "cv": "mean"})
    series, new = estimates.series(before, unit, unbroken=entry.block == "catch")
    when = _season(file, old) if entry.block == "catch" else entry.month or usual_month(old)
    rows = [[year, when, fleet.number, row.value, error.stated(row.value, row.cv)] for year, row in new.rows.iterrows()]
    change = Change("", f"value ({unit or series.unit})", before.value, new.rows.value, new.notes)
    weighed, counted = (re.search(words, series.unit) for words in (r"\b(kg|t|tonnes)\b", r"\b(fish|numbers?)\b"))
    if entry.block == "index" and {BIOMASS: counted, NUMBERS: weighed}.get(fleet.index[0]):
        declared = "biomass" if fleet.index[0] == BIOMASS else "numbers"
        change.warnings.append(f"The file takes it for an index of {declared}, and it is in {series.unit}.")
    return Replacement(old, rows, change)


def _catch(fleet: FileFleet) -> tuple[Unit | None, Error]:
    if fleet.type > BYCATCH or fleet.catch_unit not in CATCH_UNITS:
        raise DataError(f"{fleet.name} is not a fishing fleet in the file, so the model would ignore its catch.")
    return CATCH_UNITS[fleet.catch_unit], OF_LOGARITHM


def _index(fleet: FileFleet) -> tuple[Unit | None, Error]:
    unit, error = fleet.index
    if unit == EFFORT or unit > 33 or error < -1:
        raise DataError(
            f"the file's index of {fleet.name} has units {unit} and error type {error}. "
            "Only an index of abundance with a normal, lognormal or t error can be replaced."
        )
    return None, OF_VALUE if error == -1 else OF_LOGARITHM


def _discards(fleet: FileFleet) -> tuple[Unit | None, Error]:
    if not fleet.discards:
        raise DataError(f"the file declares no discards for {fleet.name}. Add the fleet to its list of discard fleets.")
    unit, error = fleet.discards
    if unit not in (1, 3):
        raise DataError(
            f"the file has the discards of {fleet.name} as a fraction of its catch, and the estimates are amounts. "
            "Change the fleet's discard units in the file to 1 or 3."
        )
    return _catch(fleet)[0] if unit == 1 else "1000 fish", {-2: OF_LOGARITHM, -1: OF_VALUE}.get(error, AS_CV)


def _season(file: Ss3File, old: list[Row]) -> float:
    seasons = {row.month for row in old if row.values[3] > 0}
    if file.seasons > 1 and len(seasons) != 1:
        raise DataError(f"the model has {file.seasons} seasons, and a yearly catch cannot be divided among them.")
    return seasons.pop() if file.seasons > 1 else 1
