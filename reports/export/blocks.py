"""What every format writes of a method's model inputs: the usable years of each fleet, and notes on the rest."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from importlib import import_module
from importlib.util import find_spec

import pandas as pd

from fishhouse.analysis.engine.groups import Group, rows_of, split
from fishhouse.common.phrases import in_group, year_ranges
from fishhouse.reports.export.inputs import AtAge, Composition, Series
from fishhouse.reports.kit.results import Results

ASSUMED_CVS = {"catch": 0.05, "discards": 0.3}
"""Models need an error for every value. An index without one is left out, since its error sets its weight."""
WITHHELD, NO_ESTIMATE, ZERO = (
    "withheld as confidential",
    "with no estimate",
    "with an estimate of zero, which has no logarithm",
)


@dataclass(frozen=True)
class Fleet:
    """One `by` group, `place` in their sorted order from 0. Its rows are indexed by year.

    They have `value` and `cv`, or `fish`, `trips`, perhaps `length_mm`, and a column for each bin. `left_out` has
    the other years, by reason.
    """

    group: Group
    place: int
    rows: pd.DataFrame
    left_out: dict[str, set[int]]
    remarks: tuple[str, ...] = ()

    @property
    def bins(self) -> list[float]:
        return [column for column in self.rows if not isinstance(column, str)]

    @property
    def notes(self) -> list[str]:
        where = in_group(self.group)
        left_out = [f"Left out{where}: {year_ranges(years)}, {why}." for why, years in self.left_out.items() if years]
        return [*left_out, *self.remarks]

    def changed(self, rows: pd.DataFrame, remark: str = "") -> "Fleet":
        left_out = {why: years - {*rows.index.difference(self.rows.index)} for why, years in self.left_out.items()}
        return replace(self, rows=rows, left_out=left_out, remarks=(*self.remarks, *filter(None, [remark])))


@dataclass(frozen=True)
class Block:
    source: Series | Composition
    fleets: list[Fleet]

    @property
    def notes(self) -> list[str]:
        return [*self.source.notes, *(note for fleet in self.fleets for note in fleet.notes)]


def offered(results: Results) -> list[Series | Composition | AtAge]:
    module = f"fishhouse.reports.methods.{results.method}.export"
    return list(import_module(module).model_inputs(results)) if find_spec(module) else []


def blocks_of(results: Results, *, for_model: bool, has_cv: bool = False) -> list[Block]:
    """A block for each input that is by year. `for_model`, lognormal data need a logarithm, and an index a CV."""
    sources = [source for source in offered(results) if not isinstance(source, AtAge) and len(source.frame)]
    if not sources:
        return []
    keys = pd.concat([source.frame[[*results.by, "year"]] for source in sources])
    groups = [group for group, _ in split(keys, results.by)]
    return [Block(source, list(_fleets(source, groups, for_model, has_cv))) for source in sources]


def _fleets(source: Series | Composition, groups: list[Group], for_model: bool, has_cv: bool) -> Iterator[Fleet]:
    for place, group in enumerate(groups):
        if (rows := rows_of(source.frame, group)).empty:
            continue
        yearly = _series_years(rows) if isinstance(source, Series) else _composition_years(rows, source)
        left_out = {NO_ESTIMATE: set(range(yearly.index.min(), yearly.index.max())) - set(yearly.index)}
        usable = pd.Series(True, yearly.index).to_numpy(copy=True)
        for why, holds in _faults(source, yearly, for_model, has_cv):
            left_out.setdefault(why, set()).update(yearly.index[usable & holds.to_numpy(bool)])
            usable &= ~holds.to_numpy(bool)
        kept = yearly[usable].drop(columns=["withheld", "enough"], errors="ignore")
        low = set(rows.year[rows.lower_bound.eq(True)]) & set(kept.index) if "lower_bound" in rows else set()
        remark = f"The values of {year_ranges(low)}{in_group(group)} are lower bounds: some of the catch is unknown."
        yield Fleet(group, place, kept, left_out, (remark,) * bool(low))


def _series_years(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.set_index("year").filter(["value", "cv", "withheld"]).sort_index()


def _composition_years(rows: pd.DataFrame, source: Composition) -> pd.DataFrame:
    sample = ["year", "length_mm"] if source.kind == "age_at_length" else ["year"]
    amounts = rows.set_index([*sample, "bin"]).amount.astype(float).unstack(fill_value=0)
    amounts = amounts.reindex(columns=sorted(set(source.frame.bin)), fill_value=0)
    proportions = amounts.div(amounts.sum(axis=1, skipna=False), axis=0)
    about = rows.groupby(sample)[list(rows.filter(["fish", "trips", "enough", "withheld"]))].max()
    return pd.concat([about, proportions], axis=1).reset_index(sample[1:])


def _faults(
    source: Series | Composition, yearly: pd.DataFrame, for_model: bool, has_cv: bool
) -> Iterator[tuple[str, pd.Series]]:
    """Each reason to leave a row out, with the rows that it holds for. The first that holds is the one given."""
    if "withheld" in yearly:
        yield WITHHELD + " in some or all length bins" * ("length_mm" in yearly), yearly.withheld
    if isinstance(source, Composition):
        if "enough" in yearly:
            yield "with fewer samples than min_fish or min_trips", ~yearly.enough.astype(bool)
        yield NO_ESTIMATE, yearly[source.frame.bin.iloc[0]].isna()
        return
    yield NO_ESTIMATE, yearly.value.isna()
    if for_model and source.kind != "catch":
        yield ZERO, yearly.value.eq(0)
    if for_model and source.kind == "index" and not has_cv:
        yield "with no CV (give one as cv)", ~(yearly.cv.astype(float) > 0)


def with_cvs(fleet: Fleet, assumed: float | pd.Series) -> Fleet:
    """The years that have no CV take an `assumed` one, or that of the model's old file by year."""
    if not (lacking := ~(fleet.rows.cv.astype(float) > 0)).any():
        return fleet
    instead = "the old file's is used." if isinstance(assumed, pd.Series) else f"{assumed:g} is assumed. Set it as cv."
    remark = f"No CV was estimated for {year_ranges(fleet.rows.index[lacking])}{in_group(fleet.group)}: {instead}"
    return fleet.changed(fleet.rows.assign(cv=fleet.rows.cv.astype(float).mask(lacking, assumed)), remark)
