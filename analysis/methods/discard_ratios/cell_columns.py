"""Tells the SQL steps which columns make a cell, and where each input's half and trip_class come from."""

from collections.abc import Sequence

from sqlglot import exp

from fishhouse.analysis.engine.blanks import first_blank
from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.discard_ratios.settings import COMPUTED_CELLS, Settings
from fishhouse.common.errors import DataError, ProjectError

INPUTS = ("observer", "ratios", "landings")
NO_HALF = {"half": "blank or impossible month"}


def bind_cells(run: Run, settings: Settings) -> None:
    run.bind_columns(
        cell_columns=settings.cells,
        carried_columns=settings.carried,
        unborrowed_columns=[name for name in settings.cells if name not in settings.borrow],
        species_columns=[name for name in settings.by if name == "species"],
    )
    wanted = [*settings.by, *settings.cells]
    run.bind(split_by_size="trip_class" in settings.cells)
    for setting in INPUTS:
        own = [name for name in COMPUTED_CELLS if name in wanted and run.has_values(f"input_{setting}", name)]
        run.bind(**{f"{setting}_{name}": exp.column(name) if name in own else None for name in COMPUTED_CELLS})
        if getattr(settings, setting):
            _check_cells(run, settings, setting, own)
    as_given = [name for name in settings.cells if name != "trip_class" or not settings.size_split_lb]
    run.bind(blank_cell=first_blank(settings.cells, NO_HALF), blank_observer_cell=first_blank(as_given, NO_HALF))


def _check_cells(run: Run, settings: Settings, setting: str, own: Sequence[str]) -> None:
    for name in settings.cells:
        column = "month" if name == "half" and name not in own and setting != "ratios" else name
        by_size = name == "trip_class" and setting == "observer"
        if not (by_size and settings.size_split_lb) and not run.has_values(f"input_{setting}", column):
            fix = "Map it under the source's columns, extra or derive key, or change cells."
            if by_size:
                fix = "Set size_split_lb, the most that a small trip keeps, such as size_split_lb = 600."
            raise ProjectError(f'cells has "{name}", but the input {setting} has no {column}. {fix}')
    if "half" in own and (odd := set(run.levels(f"input_{setting}", "half")) - {"1", "2", "1.0", "2.0"}):
        raise DataError(f'The input {setting} has half = "{min(odd)}". A half of the year is 1 or 2: correct it.')
