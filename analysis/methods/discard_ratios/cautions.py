"""What a reader of discard estimates should be warned of."""

import pandas as pd
from sqlglot import exp

from fishhouse.analysis.engine.groups import Group, rows_of, split
from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.discard_ratios.settings import Settings
from fishhouse.common.phrases import group_name, in_group, listed, year_ranges
from fishhouse.etl.steps.binding import parse_expression

IMPUTATIONS = {
    "borrowed": "A ratio was borrowed from other cells",
    "average": "The mean of other years stands in for the ratio",
}
OMISSIONS = {
    "no ratio": "Landings in {} have no ratio of their own, none to borrow and none from another year. Their discards "
    "are unknown, and the totals leave them out.",
    "unusable landings": "Some landings in {} were excluded. The totals leave out their discards, which are unknown.",
    "no landings": "Discarding was observed in {}, but there are no landings there to raise it by. The totals leave "
    "those discards out.",
}


def warn_of_weaknesses(run: Run, settings: Settings) -> None:
    _warn_of_estimator(run, settings)
    _warn_of_landings(run, settings)
    names_vessels = run.has_values("screened_parts", "vessel")
    for group, ratios in run.groups("ratios"):
        _warn_of_thin_cells(run, settings, group, ratios, names_vessels)
    omissions, cells = run.frame("omissions"), run.frame("cells")
    for group, annual in run.groups("annual"):
        for cause, rows in rows_of(omissions, group).groupby("cause"):
            where = year_ranges(rows.year) if cause == "unusable landings" else _places(rows, settings)
            run.warn(OMISSIONS[str(cause)].format(where + _of(group)))
        _warn_of_imputation(run, settings, group, annual, rows_of(cells, group))


def _places(rows: pd.DataFrame, settings: Settings) -> str:
    """Years and cells in words: 1994 and 1995 (half 1) and 2001 (half 2)."""
    return listed((year_ranges(years.year) + in_group(cell) for cell, years in split(rows, settings.cells)), most=6)


def _of(group: Group) -> str:
    return f" for {group_name(group)}" if group else ""


def _warn_of_estimator(run: Run, settings: Settings) -> None:
    if settings.estimator == "log_ratio":
        run.warn(
            "The log_ratio estimator is not a geometric mean. It depends on the unit of weight, and gives 1.72 for a "
            "trip that discards as much as it lands. Use it only to repeat a past assessment."
        )
    if settings.estimator == "kept_all" and settings.observer:
        trips = run.frame("estimators").groupby("estimator").trips.sum()
        if trips.get("kept_all") == trips.get("aggregate"):
            run.warn(
                "Every sampled trip caught the species. A kept_all ratio must also count the trips that caught none, "
                "and is too high if the input leaves them out."
            )


def _warn_of_landings(run: Run, settings: Settings) -> None:
    if settings.estimator == "kept_all" and len(names := run.levels("input_landings", "species")) == 1:
        run.warn(
            f'A kept_all ratio must multiply the landings of all species, but the landings name only "{names[0]}". '
            "Unless that stands for all species, the discards are too low."
        )
    unplaced = {("landings", f"blank {name}") for name in ("year", "species", *settings.by)}
    if unplaced & {(setting, reason) for setting, reason, _ in run.exclusions()}:
        run.warn("Some landings belong to no year, species or group. Their discards are unknown, and are in no total.")
    if settings.where and settings.landings:
        used = {column.name.lower() for column in parse_expression(settings.where, "where").find_all(exp.Column)}
        for name in sorted(used - {"year", *settings.by} & set(run.columns("input_landings"))):
            if name not in settings.cells and len(run.levels("input_landings", name)) > 1:
                run.warn(
                    f"The where condition picks by {name}, but it does not apply to the landings, which hold more "
                    f"than one {name}. The ratios were applied to them all."
                )


def _warn_of_thin_cells(run: Run, settings: Settings, group: Group, ratios: pd.DataFrame, names_vessels: bool) -> None:
    """A thin cell may be one vessel's, so a paper does not say which it is if vessels are named."""
    undefined = "overflows" if settings.estimator == "log_ratio" else "is undefined, since nothing was kept,"
    single_trip = ratios.ratio.notna() & ratios.trips.eq(1).fillna(False) & ratios.variance.isna()
    faults = {undefined: ratios.ratio.isna(), "rests on a single trip, and so has no CV,": single_trip}
    for fault, found in faults.items():
        if found.any():
            public = f"The ratio {fault} in at least one cell." if names_vessels else None
            run.warn(f"The ratio {fault} in {_places(ratios[found], settings)}{_of(group)}.", public)


def _warn_of_imputation(run: Run, settings: Settings, group: Group, annual: pd.DataFrame, cells: pd.DataFrame) -> None:
    applied = cells[cells.source.notna() & (cells.landings_mt > 0)]
    hindcast = set(applied.year) - set(applied.year[applied.source != "average"])
    applied, annual = applied[~applied.year.isin(hindcast)], annual[~annual.year.isin(hindcast)]
    if hindcast:
        run.warn(
            f"The discards in {year_ranges(hindcast)}{_of(group)} rest wholly on other years' mean ratios. They have "
            "no CV, since sampling cannot show how much those years differed."
        )
    for source, what in IMPUTATIONS.items():
        if len(rows := applied[applied.source == source]):
            run.warn(f"{what} in {_places(rows, settings)}{_of(group)}.")
    if len(years := annual.year[(annual.value > 0) & annual.cv.isna()]):
        why = "was supplied without a CV" if settings.ratios else "rests on a single trip"
        run.warn(f"The discards have no CV in {year_ranges(years)}{_of(group)}: a ratio behind them {why}.")
    if len(years := annual.year[(annual.imputed_pct > 0) & annual.cv.notna()]):
        run.warn(
            f"The CV in {year_ranges(years)}{_of(group)} allows for cells sharing a ratio, but not for real "
            "differences between a cell and those that stand in for it, so it is likely to be too low."
        )
