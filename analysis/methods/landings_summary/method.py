"""Builds landings_summary. The sums are in sql/landings_summary."""

import pandas as pd
from sqlglot import exp

from fishhouse.analysis.engine.groups import Group, split
from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.landings_summary.settings import Settings

MUCH_PCT = 10


def build(run: Run, settings: Settings) -> None:
    cell = list(dict.fromkeys([*run.by, "year", *settings.breakdown]))
    run.bind_columns(cell_columns=cell, record_columns=list(dict.fromkeys([*cell, "month", "vessel", "dealer"])))
    run.bind(levels=[_level(column, run.type_of(column)) for column in settings.breakdown])
    run.require_rows("annual", "landings")
    for group, annual in run.groups("annual"):
        _find_unknown_years(run, group, annual)
    _find_absent_parts(run)
    for ending in run.rows("last_year"):
        if (ending["later_pct"] or 0) >= MUCH_PCT:
            run.find("landings_end_early", years=[ending["last_year"]], most=ending["later_pct"])
    if undated := sum(row["n"] for row in run.rows("excluded")):
        run.find("landings_without_year", n=undated)


def _level(column: str, sql_type: str) -> exp.Expr:
    """A column's value as text: 2 and not 2.0, and Unknown for a blank."""
    value: exp.Expr = exp.cast(exp.column(column, quoted=True), "VARCHAR")
    if sql_type.startswith(("DOUBLE", "FLOAT", "DECIMAL")):
        value = exp.Anonymous(this="regexp_replace", expressions=[value, exp.convert(r"\.0+$"), exp.convert("")])
    return exp.Coalesce(this=value, expressions=[exp.convert("Unknown")])


def _find_unknown_years(run: Run, group: Group, annual: pd.DataFrame) -> None:
    evidence = f"SELECT * FROM {run.relation('screened_landings')} WHERE weight_mt IS NULL"
    if len(bounds := annual[annual.lower_bound & annual.value.notna()]):
        run.find("landings_lower_bound", group, bounds.year, n=int(bounds.blank_records.sum()), evidence=evidence)
    if len(unknown := annual[annual.value.isna()]):
        run.find("landings_all_unknown", group, unknown.year, evidence=evidence)
    if gaps := set(range(annual.year.min(), annual.year.max())) - set(annual.year):
        run.find("landings_years_missing", group, gaps)


def _find_absent_parts(run: Run) -> None:
    absent, evidence = run.frame("absent_parts"), f"SELECT * FROM {run.relation('absent_parts')}"
    for part, years in split(absent[absent.usual_pct >= MUCH_PCT], [*run.by, "factor", "level"]):
        group = {column: part[column] for column in run.by} | {part["factor"]: part["level"]}
        run.find("landings_part_absent", group, years.year, evidence=evidence)
