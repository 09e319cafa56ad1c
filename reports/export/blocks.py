"""What every format writes of a method's model inputs: the usable years of each fleet, and notes on the rest."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from importlib import import_module
from importlib.util import find_spec

import pandas as pd

from fishhouse.analysis.engine.groups import Group, rows_of, split
from fishhouse.common.phrases import in_group, year_ranges
from fishhouse.reports.export.inputs import Composition, Series
from fishhouse.reports.kit.results import Results

ASSUMED_CVS = {"catch": 0.05, "discards": 0.3}
"""Models need an error for every value. An index without one is left out, since its error sets its weight."""


@dataclass(frozen=True)
class Fleet:
    """One `by` group. Its rows are indexed by year: `value` and `cv`, or `fish`, `trips` and a column for each bin."""

    group: Group
    number: int
    rows: pd.DataFrame


@dataclass(frozen=True)
class Block:
    source: Series | Composition
    fleets: list[Fleet]
    notes: list[str]

    @property
    def bins(self) -> list[float]:
        return [column for column in self.fleets[0].rows if not isinstance(column, str)]


def blocks_of(results: Results, first_fleet: int, *, for_model: bool, cv: float | None = None) -> list[Block]:
    """A block for each model input. `for_model`, every value also needs a CV and, in lognormal data, a logarithm."""
    module = f"fishhouse.reports.methods.{results.method}.export"
    sources = list(import_module(module).model_inputs(results)) if find_spec(module) else []
    keys = pd.concat([source.frame[[*results.by, "year"]] for source in sources]) if sources else pd.DataFrame()
    groups = [group for group, _ in split(keys, results.by)] if len(keys) else []
    return [_block(source, groups, first_fleet, for_model, cv) for source in sources if len(source.frame)]


def _block(source: Series | Composition, groups: list[Group], first: int, for_model: bool, cv: float | None) -> Block:
    fleets, notes = [], list(source.notes)
    for number, group in enumerate(groups, start=first):
        rows = rows_of(source.frame, group)
        if rows.empty:
            continue
        yearly = _series_years(rows) if isinstance(source, Series) else _composition_years(rows, source.frame.bin)
        usable, left_out = _screened(yearly, dict(_faults(source, yearly, for_model, cv)))
        notes += [f"Left out{in_group(group)}: {year_ranges(years)}, {why}." for why, years in left_out.items()]
        if isinstance(source, Series) and for_model and (lacking := ~(usable.cv > 0)).any():
            assumed = cv or ASSUMED_CVS[source.kind]
            years = year_ranges(usable.index[lacking])
            notes += [f"No CV was estimated for {years}{in_group(group)}: {assumed:g} is assumed. Set it with --cv."]
            usable = usable.assign(cv=usable.cv.mask(lacking, assumed))
        fleets.append(Fleet(group, number, usable.drop(columns=["withheld", "enough"], errors="ignore")))
    return Block(source, fleets, notes)


def _series_years(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.set_index("year").filter(["value", "cv", "withheld"]).sort_index()


def _composition_years(rows: pd.DataFrame, bins: pd.Series) -> pd.DataFrame:
    amounts = rows.set_index(["year", "bin"]).amount.astype(float).unstack(fill_value=0)
    amounts = amounts.reindex(columns=sorted(set(bins)), fill_value=0)
    proportions = amounts.div(amounts.sum(axis=1, skipna=False), axis=0)
    about = rows.groupby("year")[list(rows.filter(["fish", "trips", "enough", "withheld"]))].max()
    return pd.concat([about, proportions], axis=1)


def _faults(
    source: Series | Composition, yearly: pd.DataFrame, for_model: bool, cv: float | None
) -> Iterator[tuple[str, pd.Series]]:
    """Each reason to leave a year out, with the years that it holds for."""
    if "withheld" in yearly:
        yield "withheld as confidential", yearly.withheld.astype(bool)
    if isinstance(source, Composition):
        if "enough" in yearly:
            yield "with fewer samples than min_fish or min_trips", ~yearly.enough.astype(bool)
        yield "with no estimate", yearly[source.frame.bin.iloc[0]].isna()
        return
    yield "with no estimate", yearly.value.isna()
    if for_model and source.kind != "catch":
        yield "with an estimate of zero, which has no logarithm", yearly.value.eq(0)
    if for_model and source.kind == "index" and not cv:
        yield "with no CV (give one with --cv)", ~(yearly.cv > 0)


def _screened(yearly: pd.DataFrame, faults: Mapping[str, pd.Series]) -> tuple[pd.DataFrame, dict[str, set[int]]]:
    """The years that pass, and the others under the first reason that holds. A gap in the years is named too."""
    left_out = {"with no estimate": set(range(yearly.index.min(), yearly.index.max())) - set(yearly.index)}
    for why, holds in faults.items():
        years = set(holds.index[holds]) & set(yearly.index)
        left_out[why] = left_out.get(why, set()) | years
        yearly = yearly.drop(index=list(years))
    return yearly, {why: years for why, years in left_out.items() if years}
