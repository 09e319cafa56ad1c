"""Finds a year, file, region or vessel whose values are in another unit than the rest."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import log
from typing import Any

import numpy as np
import pandas as pd
from sqlglot import exp

from fishhouse.analysis.engine.blanks import column
from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.screening.queries import Queries, ask, relation, rows_in_years, sources_of
from fishhouse.analysis.screening.sampling import dated_catch, sampling_of
from fishhouse.analysis.screening.units.jumps import find_jump
from fishhouse.analysis.screening.units.measures import Measure, Units, measures_of
from fishhouse.analysis.screening.units.steps import NATURAL, Step, find_step
from fishhouse.common.phrases import label, listed
from fishhouse.etl.kinds import Kind
from fishhouse.etl.steps.binding import parse_select

PLACES = ("region", "vessel", "_file")
METHODS = ("fleet", "gear", "length_type")
"""Ways of fishing or measuring really differ by small factors, so only a large one between them is a unit."""
STRANDS = ("region", "season", "fleet", "gear", "vessel")
"""What is followed through the years by itself, since one state or boat may change its unit alone."""
FEWEST_RECORDS = {"year": 2, "region": 3, "_file": 3, "vessel": 5} | dict.fromkeys(METHODS, 5)
NUMBERS = ("DOUBLE", "BIGINT", "INTEGER")
MOST_STEPS = 12
LARGEST_CV, LARGEST_USUAL_CV, TIMES_USUAL_CV = 5.0, 2.0, 30


@dataclass(frozen=True)
class Suspect:
    """The `cells` in which the levels `step.odd` of the column `part` lie, `within` one level of some others."""

    step: Step
    part: str
    within: dict[str, Any]
    cells: pd.Index

    @property
    def merit(self) -> float:
        """Whole years are the simplest explanation, and win a near tie."""
        return self.step.gain * (1.1 if self.part == "year" and not self.within else 1)


def find_other_units(run: Run) -> None:
    for setting, kind in run.kinds().items():
        if (measures := measures_of(kind, _efforts(run, setting))) and sources_of(run, setting):
            _compare(run, setting, measures, _cells(run, setting, kind, measures))


def _efforts(run: Run, setting: str) -> list[str]:
    _, over = run.settings.expressions().get("effort", ("", ""))
    used = {each.name.lower() for each in run.value("effort").find_all(exp.Column)} if over == setting else set()
    return [name for name, type_ in run.columns(f"input_{setting}").items() if name in used and type_ in NUMBERS]


def _filed_rows(run: Run, setting: str, kind: Kind, measures: list[Measure]) -> exp.Query | None:
    """An input's rows with the file of each, if it is simply a source of several files."""
    given = run.settings.inputs()[setting]
    source = next((name for name in sources_of(run, setting) if name == getattr(given, "reference", "")), "")
    if measures[0].total or not source or not (stored := ask(run, "filed_rows", {}, source=source)):
        return None
    rows = exp.select("*").from_(parse_select(stored[0]["query"], source).subquery(setting))
    if not run.describe(rows).keys() >= {*kind.required, *kind.optional, *(each.column for each in measures)}:
        return None  # a source of another kind
    is_first = setting == next(iter(run.kinds()))
    rows = rows.where(run.value("where")) if is_first and run.settings.where else rows
    return rows.where(column("species").eq(run.species)) if run.value(f"{setting}_species") else rows


def _cells(run: Run, setting: str, kind: Kind, measures: list[Measure]) -> pd.DataFrame:
    """The moments of each measure for each combination of year, group, region, season, fleet, vessel and file."""
    sampling, filed = sampling_of(run), _filed_rows(run, setting, kind, measures)
    rows = filed.subquery("filed") if filed else relation(run, f"input_{setting}")
    files = ["_file"] if filed else []
    is_catch = sampling is not None and setting == sampling.catch
    held = run.columns(f"input_{sampling.records if sampling and is_catch else setting}")
    held = run.describe(filed) if filed and not is_catch else held
    strands = [*STRANDS[:-1], *_breakdowns(run)] if measures[0].total else [*STRANDS, *METHODS]
    names = ["name"] if kind.input_only else []
    parts = [name for name in dict.fromkeys(["year", *names, *run.by, *strands]) if name in held]
    if sampling and is_catch:
        amounts = [each.name for each in kind.columns if each.sql_type == "DOUBLE"]
        own = exp.select("*").from_(rows).where(column("species").eq(run.species))
        rows = dated_catch(run, sampling, own, parts, [*amounts, *files]).subquery("dated")
    parts += files
    logs = exp.select(*map(column, parts)).from_(rows)
    for at, measure in enumerate(measures):
        is_known = exp.and_(exp.paren(measure.value) > 0, column(measure.column) > 0)
        quantities = {"log": exp.func("ln", measure.value), "witness": exp.func("ln", column(measure.column))}
        for name, value in (quantities | {"value": measure.value}).items():
            logs.select(exp.case().when(is_known, value).as_(f"_{name}_{at}"), copy=False)
    return Queries(run, {"logs": logs}, {}, {"part_columns": parts}).frame("log_moments")


def _breakdowns(run: Run) -> list[str]:
    """The analysis's own cells of a total, such as half-years, any of which may come in another unit."""
    named = [*(run.value("cells") or ()), *(run.value("breakdown") or ())]
    return [name for name in named if name not in ("vessel", "dealer")]


def _compare(run: Run, setting: str, measures: list[Measure], cells: pd.DataFrame) -> None:
    """Name the part that best explains a step, put it aside, and look again."""
    parts = list(cells.columns[: cells.columns.get_loc("n_log_0")])
    for at, measure in enumerate(measures):
        moments = {f"n_log_{at}": "n", f"sum_log_{at}": "logs", f"squares_log_{at}": "squares", f"top_log_{at}": "top"}
        moments |= {f"sum_witness_{at}": "witnesses", f"sum_value_{at}": "values"}
        for _ in range(MOST_STEPS):
            own = cells.loc[cells[f"n_log_{at}"] > 0, [*parts, *moments]]
            own = own.rename(columns={name: f"_{short}" for name, short in moments.items()})
            if not (suspect := max(_suspects(run, own, parts, measure), key=lambda each: each.merit, default=None)):
                break
            _report(run, setting, measure, suspect, own.year[suspect.cells].dropna())
            cells = cells.drop(suspect.cells)


def _suspects(run: Run, cells: pd.DataFrame, parts: list[str], measure: Measure) -> Iterator[Suspect]:
    varied = [name for name in parts if name != "year" and cells[name].nunique() > 1]
    series = [name for name in varied if name in (*run.by, "name")]
    units = measure.anywhere | measure.over_time
    large = {factor: names for factor, names in measure.anywhere.items() if abs(log(factor)) > NATURAL}
    if not (measure.total and series):
        yield from _steps(cells, [], "year", units, measure)
    if series:
        yield from _steps(cells, series, "year", units, measure)
    for strand in (name for name in varied if (name in STRANDS or measure.total) and name not in series):
        if strand != "vessel":
            yield from _steps(cells, [*series, strand] if measure.total else [strand], "year", units, measure)
        else:
            yield from _steps(cells, [strand], "year", large, measure)
    if measure.total and len(own := [name for name in run.value("cells") or () if name in varied]) > 1:
        yield from _steps(cells, list(dict.fromkeys([*series, *own])), "year", units, measure)
    for place in (name for name in PLACES if name in varied):
        yield from _steps(cells, [], place, measure.anywhere, measure)
    for method in (name for name in METHODS if name in varied):
        yield from _steps(cells, [], method, large, measure)


def _steps(cells: pd.DataFrame, within: list[str], part: str, units: Units, measure: Measure) -> Iterator[Suspect]:
    if not units or len(cells) < 2:
        return
    parts = _pooled(cells, [*within, part], measure.total)
    least = 0.75 * min(abs(log(factor)) for factor in units)
    if len(parts) < 2 or np.ptp(parts["mean"].to_numpy()) <= least:
        return
    parts = parts[parts.n >= (1 if measure.total else FEWEST_RECORDS["vessel" if "vessel" in within else part])]
    if within:
        means = parts["mean"].groupby(within)
        parts = parts[means.transform("max") - means.transform("min") > least]
    for levels, own in parts.groupby(within) if within else [((), parts)]:
        own = own.droplevel(within) if within else own
        fewest = 3 if measure.total or within else 1
        factors = [f for f in units if abs(log(f)) > NATURAL or part != "year" or len(own) > 3]
        drift = 0 if part == "year" else _drift(cells, part)
        lean = 0 if measure.total else -1 if measure.column == "length_mm" else 1
        step = find_step(own, factors, fewest, drift, total=measure.total, lean=lean)
        if step := step or (find_jump(own["mean"], factors, total=True) if measure.total else None):
            inside = dict(zip(within, levels, strict=True))
            chosen = np.logical_and.reduce([cells[part].isin(step.odd), *(cells[k] == v for k, v in inside.items())])
            yield Suspect(step, part, inside, cells.index[chosen])


def _drift(cells: pd.DataFrame, part: str) -> float:
    """The usual departure of a year's mean from that of its region, vessel or file."""
    years = _pooled(cells, [part, "year"], total=False)["mean"]
    departures = (years - years.groupby(part).transform("median")).abs()[years.groupby(part).transform("size") > 1]
    return 1.25 * float(departures.mean()) if len(departures) else 0.0


def _pooled(cells: pd.DataFrame, keys: Sequence[str], total: bool) -> pd.DataFrame:
    grouped = cells.groupby(list(keys))
    sums = grouped[["_n", "_logs", "_squares", "_witnesses", "_values"]].sum()
    n, logs, squares, witnesses, values = sums.to_numpy(float).T
    if total:
        mean = np.log(values)
        return pd.DataFrame({"n": 1, "mean": mean, "variance": 0.0, "top": mean, "witness": mean}, sums.index)
    mean, top = logs / n, grouped["_top"].max().to_numpy()
    variance = np.maximum(squares / n - mean**2, 0)
    return pd.DataFrame({"n": n, "mean": mean, "variance": variance, "top": top, "witness": witnesses / n}, sums.index)


def _report(run: Run, setting: str, measure: Measure, suspect: Suspect, years: pd.Series) -> None:
    factor = suspect.step.factor
    unit, usual = (measure.anywhere | measure.over_time)[factor]
    levels = {name: [label(level)] for name, level in suspect.within.items()}
    levels |= {suspect.part: list(map(label, suspect.step.odd))} if suspect.part != "year" else {}
    named = {name: f"{name.strip('_').replace('_', ' ')} {listed(own)}" for name, own in levels.items()}
    private = {"vessel": "some vessels", "_file": "part of the data", "dealer": "some dealers"}
    public = [private.get(name, words.removeprefix("name ")) for name, words in named.items()]
    run.find(
        "other_unit",
        None,
        years,
        evidence=rows_in_years(run, f"input_{setting}", sorted(set(years))) if _is_dated(run, setting, years) else "",
        quantity=measure.words,
        where=f" for {listed(public)}" if public else "",
        times=times(suspect.step.ratio if measure.total else factor),
        unit=unit,
        usual=usual,
        place=", ".join([f"the input {setting}", f"column {measure.column}", *named.values()]),
    )


def _is_dated(run: Run, setting: str, years: pd.Series) -> bool:
    return len(years) > 0 and "year" in run.columns(f"input_{setting}")


def times(factor: float) -> str:
    size = max(factor, 1 / factor)
    number = f"{float(f'{size:.2g}'):,.10g}"
    return f"{number} times" if factor > 1 else f"1/{number} of"


def find_cvs_in_percent(run: Run) -> None:
    for setting, kind in run.kinds().items():
        if "cv" in kind.optional and sources_of(run, setting):
            series = [name for name in ("name", *run.by) if name in run.columns(f"input_{setting}")]
            values = {"largest": LARGEST_CV, "largest_usual": LARGEST_USUAL_CV, "times_usual": TIMES_USUAL_CV}
            queries = Queries(run, {"series": f"input_{setting}"}, values, {"series_columns": series})
            if rows := queries.rows("large_cvs"):
                years, most = [row["year"] for row in rows], max(row["cv"] for row in rows)
                run.find("cv_in_percent", None, years, most=most, setting=setting, evidence=queries.sql("large_cvs"))
