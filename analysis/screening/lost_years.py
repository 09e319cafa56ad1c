"""Finds the years that exclusions empty, or thin far more than the others, and the cruises that New Year splits."""

import pandas as pd
from sqlglot import exp

from fishhouse.analysis.engine.blanks import column, first_blank
from fishhouse.analysis.engine.groups import Group, split
from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.screening.queries import Queries, ask, relation
from fishhouse.analysis.screening.sampling import sampling_of
from fishhouse.common.concerns import Level
from fishhouse.etl.steps.files import build_order

EXPECTED = ["another species", "blank age", "in a year whose catch records are missing"]
"""Rows that were never meant for the estimate, or that another finding speaks of."""
EXCESS, SHORTFALL, FEWEST_LOST = 0.3, 0.7, 5
"""A thinned year loses 30 points more of its rows than the median year, and keeps under 70% as many."""
LONGEST_PAUSE_DAYS, MOST_MONTHS = 31, 7


def find_split_cruises(run: Run) -> None:
    for setting in (setting for setting, kind in run.kinds().items() if kind.name == "tows"):
        limits = {"longest_pause": LONGEST_PAUSE_DAYS, "most_months": MOST_MONTHS}
        for cruise in ask(run, "new_year_cruises", {"tows": f"input_{setting}"}, **limits):
            first = cruise.pop("first_year")
            run.find("cruise_split_by_new_year", cruise, [first, first + 1])


def find_lost_years(run: Run) -> None:
    """For the first input of a method whose results are by year."""
    setting, kind = next(iter(run.kinds().items()), ("", None))
    if not kind or kind.input_only or "year" not in run.columns(f"input_{setting}"):
        return
    if not any("year" in run.columns(table) for table in run.dictionary.headlines):
        return
    by = [name for name in run.by if name != "year" and name in run.columns(f"input_{setting}")]
    judged = _judged(run, setting, by).union(_turned_away(run, setting, by), distinct=False)
    queries = Queries(run, {"judged": judged}, {"expected": EXPECTED}, {"by_columns": by})
    losses = _unless_written_off(run, queries.frame("year_losses"), by)
    if losses.main_reason.isna().all():
        return
    is_grouped = losses[by].notna().all(axis="columns")
    evidence = queries.sql("year_losses")
    for group, years in split(losses[is_grouped], by):
        _judge(run, group, years, evidence)
    if not is_grouped.all():  # a year whose rows have no group is lost to every group
        worst = losses[~is_grouped].sort_values("offered_rows", ascending=False).groupby("year").main_reason
        pooled = losses.groupby("year")[["offered_rows", "kept_rows"]].sum().assign(main_reason=worst.first())
        _judge(run, {}, pooled.reset_index(), evidence)


def _unless_written_off(run: Run, losses: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    """A year whose catch is missing has its own finding, whatever else some of its rows were left out for."""
    if not sampling_of(run) or (unknown := run.frame("unknown_years")).empty:
        return losses
    keys = [*by, "year"]
    return losses[~pd.MultiIndex.from_frame(losses[keys]).isin(pd.MultiIndex.from_frame(unknown[keys]))]


def _judged(run: Run, setting: str, by: list[str]) -> exp.Select:
    """The rows that the method saw, each with its reason, if any, to leave it out."""
    reads = {name: build_order([name], run.steps) for name in run.steps if name.startswith("screened_")}
    screens = sorted(reads, key=lambda name: (name != f"screened_{setting}", len(reads[name])))
    judges = [(name, "reason") for name in screens if f"input_{setting}" in reads[name]]
    for step, reason in [*judges, (f"checked_{setting}", "length_fault")]:
        if step in run.steps and {*by, "year", reason} <= run.columns(step).keys():
            columns = [*map(column, [*by, "year"]), column(reason).as_("reason")]
            return exp.select(*columns).from_(relation(run, step))
    kept = exp.select(*map(column, [*by, "year"]), exp.cast(exp.null(), "VARCHAR").as_("reason"))
    return kept.from_(relation(run, f"input_{setting}"))


def _turned_away(run: Run, setting: str, by: list[str]) -> exp.Select:
    """The rows that a blank kept from the method. Those for which `where` is false were left out on purpose."""
    blanks = [*by, *["species"] * bool(run.value(f"{setting}_species"))]
    where = run.value("where") if run.settings.where else exp.true()
    reason = exp.case().when(exp.paren(where).is_(exp.null()), exp.convert("blank value in the selection of records"))
    reason = reason.else_(first_blank(blanks))
    given = exp.alias_(relation(run, f"given_{setting}"), setting, table=True, quoted=True)
    rows = exp.select(*map(column, [*by, "year"]), reason.as_("reason")).from_(given)
    rows = rows.where(exp.func("coalesce", where, exp.true()), reason.is_(exp.null()).not_())
    if "species" in blanks and run.species:
        rows = rows.where(exp.func("coalesce", column("species").eq(run.species), exp.true()))
    return rows if blanks or run.settings.where else rows.where(exp.false())


def _judge(run: Run, group: Group, years: pd.DataFrame, evidence: str) -> None:
    lost = 1 - years.kept_rows / years.offered_rows
    if (is_empty := years.kept_rows == 0).all():
        return
    usual = years.kept_rows[~is_empty].median()
    is_thin = (lost > lost[~is_empty].median() + EXCESS) & (years.kept_rows < SHORTFALL * usual) & ~is_empty
    is_thin &= (years.offered_rows - years.kept_rows >= FEWEST_LOST) & years.main_reason.notna()
    for row in years[is_empty & years.main_reason.notna()].itertuples():
        level: Level = "serious" if row.offered_rows >= usual / 4 else "caveat"
        run.find("year_emptied", group, [row.year], level=level, names=[row.main_reason], evidence=evidence)
    for row, share in zip(years[is_thin].itertuples(), lost[is_thin], strict=True):
        run.find("year_thinned", group, [row.year], most=share, names=[row.main_reason], evidence=evidence)
