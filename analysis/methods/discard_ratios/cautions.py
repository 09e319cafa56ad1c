"""What a reader of discard estimates should be warned of."""

import pandas as pd
from sqlglot import exp

from fishhouse.analysis.engine.groups import Group, rows_of, split
from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.discard_ratios.settings import Settings
from fishhouse.analysis.screening.joins import find_left_out
from fishhouse.etl.steps.binding import parse_expression

IMPUTATIONS = {
    "borrowed": "A ratio was borrowed from other cells",
    "average": "The mean of other years stands in for the ratio",
}
OMISSIONS = {
    "no ratio": "landings_without_ratio",
    "unusable landings": "discards_of_excluded_landings",
    "no landings": "discards_without_landings",
}


def warn_of_weaknesses(run: Run, settings: Settings) -> None:
    _warn_of_estimator(run, settings)
    _warn_of_landings(run, settings)
    _warn_of_unweighed_hauls(run)
    _warn_of_thin_cells(run, settings)
    for cause, omitted in run.frame("omissions").groupby("cause"):
        for cell, rows in split(omitted, [*settings.by, *settings.cells * (cause != "unusable landings")]):
            run.find(OMISSIONS[str(cause)], cell, rows.year)
    cells = run.frame("cells")
    for group, annual in run.groups("annual"):
        _warn_of_imputation(run, settings, group, annual, rows_of(cells, group))


def _warn_of_estimator(run: Run, settings: Settings) -> None:
    if settings.estimator == "log_ratio":
        run.find("log_ratio_estimator")
    if settings.estimator == "kept_all" and settings.observer:
        trips = run.frame("estimators").groupby("estimator").trips.sum()
        if trips.get("kept_all") == trips.get("aggregate"):
            run.find("no_trips_without_species")
    classed = "trip_class" in settings.cells and settings.size_split_hauls == "observed"
    if classed and len(moved := run.frame("misclassed_trips")):
        run.find("trip_class_of_observed_hauls", years=moved.year, n=moved.trips.sum())


def _warn_of_landings(run: Run, settings: Settings) -> None:
    if settings.estimator == "kept_all" and len(names := run.levels("input_landings", "species")) == 1:
        run.find("landings_of_one_species", name=names[0])
    unplaced = {("landings", f"blank {name}") for name in ("year", "species", *settings.by)}
    if unplaced & {(setting, reason) for setting, reason, _ in run.exclusions()}:
        run.find("unplaced_landings")
    if settings.where and settings.landings:
        used = {column.name.lower() for column in parse_expression(settings.where, "where").find_all(exp.Column)}
        for name in sorted(used - {"year", *settings.by} & set(run.columns("input_landings"))):
            if name not in settings.cells and len(run.levels("input_landings", name)) > 1:
                run.find("landings_not_filtered", name=name)


def _warn_of_unweighed_hauls(run: Run) -> None:
    for group, years in run.groups("unweighed_hauls"):
        find_left_out(run, group, years, "haul", "the species was recorded without a usable weight")


def _warn_of_thin_cells(run: Run, settings: Settings) -> None:
    """A thin cell may be one vessel's, so only the analyst is told which it is."""
    why = "overflows" if settings.estimator == "log_ratio" else "is undefined, since nothing was kept"
    for cell, ratios in split(run.frame("ratios"), [*settings.by, *settings.cells]):
        if len(years := ratios.year[ratios.ratio.isna()]):
            run.find("undefined_ratio", cell, years, n=len(years), why=why)
        if len(years := ratios.year[ratios.ratio.notna() & ratios.trips.eq(1).fillna(False) & ratios.variance.isna()]):
            run.find("single_trip_ratio", cell, years, n=len(years))


def _warn_of_imputation(run: Run, settings: Settings, group: Group, annual: pd.DataFrame, cells: pd.DataFrame) -> None:
    applied = cells[cells.source.notna() & (cells.landings_mt > 0)]
    hindcast = set(applied.year) - set(applied.year[applied.source != "average"])
    applied, annual = applied[~applied.year.isin(hindcast)], annual[~annual.year.isin(hindcast)]
    if hindcast:
        run.find("hindcast_discards", group, hindcast)
    for source, how in IMPUTATIONS.items():
        for cell, rows in split(applied[applied.source == source], settings.cells):
            if len(rows):
                run.find("imputed_ratio", {**group, **cell}, rows.year, how=how)
    most = applied.discards_mt > applied.groupby("year").discards_mt.transform("sum") / 2
    if len(years := applied.year[most & (applied.source != "observed")]):
        run.find("total_rests_on_imputed_cell", group, years)
    if len(years := annual.year[(annual.value > 0) & annual.cv.isna()]):
        why = "was supplied without one" if settings.ratios else "rests on a single trip"
        run.find("discards_without_cv", group, years, why=why)
    if len(years := annual.year[(annual.imputed_pct > 0) & annual.cv.notna()]):
        run.find("cv_of_imputed_discards", group, years)
