"""The tables of a chapter on recreational catch. One that the data cannot fill is left out."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from fishhouse.analysis.methods.recreational_catch.settings import CAUTION_PSE, SPIKE_RATIO, UNRELIABLE_PSE
from fishhouse.reports.kit.exhibits import Column, Table
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.tables import YEAR, filled, label_columns, spread
from fishhouse.reports.kit.wording import level_name, listed, sentence_case
from fishhouse.reports.methods.recreational_catch.measures import Measure, Parts, noun_of

CAUTION, UNRELIABLE, LOW = "†", "‡", "§"
MEANINGS = {
    CAUTION: f"PSE above {CAUTION_PSE}%.",
    UNRELIABLE: f"PSE above {UNRELIABLE_PSE}%.",
    LOW: "A lower bound, because of gaps in the data.",
}
PSE = "PSE is the percent standard error."
DETAIL = "Estimates in detail"
MOST_DRIVERS = 12


def tables(results: Results, measures: Sequence[Measure], parts: Parts) -> Iterator[Table]:
    yield _samples(results)
    caption = f"Recreational catch and effort by year. {PSE}"
    yield _estimates("annual", caption, "overall", results.table("overall"), [], measures)
    if parts.are_few:
        yield from (_by_part(measure, parts) for measure in measures if measure.key != "weight")
    elif parts.count > 1:
        yield _detail("groups", parts.table, parts.frame, parts.columns, measures)
    modes = results.table("by_mode")
    if results.by and "fleet" not in results.by and modes.fleet.nunique() > 1:
        yield _detail("modes", "by_mode", modes, [*results.by, "fleet"], measures)
    if parts.are_few:
        yield spread(_counts("part_samples", parts.words, parts.table, parts.frame), ["part"])
    yield from _drivers(results)
    yield from _comparison(results, measures)


def _counts(key: str, by: str, source: str, frame: pd.DataFrame) -> Table:
    return Table(
        key=key,
        caption=f"Interviews by year{f' and {by}' if by else ''}: all of them, and those that caught the species.",
        source=[source],
        frame=frame,
        columns=[YEAR, Column("interviews", "All", 0), Column("positive_interviews", "Caught", 0)],
    )


def _samples(results: Results) -> Table:
    waves = results.table("waves")
    if not 0 < waves.wave.nunique() <= 12:
        return _counts("samples", "", "overall", results.table("overall"))
    names = {wave: f"Wave {wave:.0f}" for wave in sorted(waves.wave.dropna().unique())}
    named = pd.Categorical(waves.wave.astype(object).map(names).fillna("No wave"), [*names.values(), "No wave"])
    return spread(_counts("samples", "wave", "waves", waves.assign(period=named)), ["period"])


def _estimates(
    key: str, caption: str, source: str, frame: pd.DataFrame, labels: Sequence[str], measures: Sequence[Measure]
) -> Table:
    """Each measure in its unit and with its PSE, marked where it is imprecise or known to be low."""
    shown, marks, columns = frame.copy(), pd.DataFrame(index=frame.index), [*_labels(labels), YEAR]
    for measure in measures:
        pse = frame[measure.pse].astype(float)
        is_low = frame.is_partial.fillna(False) | (measure.key == "weight" and frame.unweighed_pct.ge(1))
        shown[measure.column] = frame[measure.column] / measure.size
        marks[measure.column] = np.where(is_low & frame[measure.column].notna(), LOW, "")
        marks[measure.pse] = np.select([pse > UNRELIABLE_PSE, pse > CAUTION_PSE], [UNRELIABLE, CAUTION], "")
        columns += [
            Column(
                measure.column,
                "Tonnes" if measure.unit == "t" else sentence_case(measure.unit),
                measure.digits(frame),
                measure.title,
            ),
            Column(measure.pse, "PSE", 0, measure.title),
        ]
    note = " ".join(f"{mark} {meaning}" for mark, meaning in MEANINGS.items() if marks.eq(mark).any(axis=None))
    return Table(key=key, caption=caption, source=[source], frame=shown, columns=columns, marks=marks, note=note)


def _labels(columns: Sequence[str]) -> list[Column]:
    return [replace(column, header="Mode") if column.name == "fleet" else column for column in label_columns(columns)]


def _by_part(measure: Measure, parts: Parts) -> Table:
    caption = f"{measure.heading} by year and {parts.words}. {PSE}"
    table = _estimates(measure.key, caption, parts.table, parts.frame, [], [measure])
    year, value, pse = table.columns
    return spread(replace(table, columns=[year, replace(value, header=measure.title), pse]), ["part"])


def _detail(key: str, source: str, frame: pd.DataFrame, labels: list[str], measures: Sequence[Measure]) -> Table:
    caption = f"Recreational catch and effort by {listed([*map(noun_of, labels), 'year'])}. {PSE}"
    return replace(
        _estimates(key, caption, source, frame.sort_values([*labels, "year"]), labels, measures), appendix=DETAIL
    )


def _drivers(results: Results) -> Iterator[Table]:
    drivers = results.table("drivers").dropna(subset="share_pct")
    spikes = drivers[drivers.spike_ratio >= SPIKE_RATIO]
    chosen = (spikes if len(spikes) else drivers).nlargest(MOST_DRIVERS, "share_pct")
    if chosen.empty:
        return
    about = [name for name in ("wave", "region", "fleet", "area") if name not in results.by]
    frame = chosen.sort_values([*results.by, "year", "measure", "place"])
    frame = frame.assign(measure=frame.measure.map(sentence_case))
    for name in about:
        frame[name] = frame[name].map(lambda level, name=name: level_name(name, level), na_action="ignore")
    which = f", in the years whose estimate is at least {SPIKE_RATIO} times the median of those around it"
    yield Table(
        key="drivers",
        caption=f"The interviews that give the largest shares of a year's estimate{which if len(spikes) else ''}. "
        "Each stands for its fish times its sampling weight.",
        source=["drivers"],
        frame=frame,
        columns=[
            *_labels(results.by),
            YEAR,
            Column("measure", "Estimate", label=True),
            *filled(frame, _labels([name for name in about if name != "area"])),
            Column("fish", "Fish", int(frame.fish.mod(1).any())),
            Column("catch_weight", "Sampling weight", 0),
            Column("share_pct", "Share (%)", 0),
        ],
    )


def _comparison(results: Results, measures: Sequence[Measure]) -> Iterator[Table]:
    compared = results.table("comparison")
    known = {measure.column: measure for measure in measures}
    compared = compared[compared.measure.isin(list(known))]
    if len(compared):
        size = compared.measure.map(lambda column: known[column].size)
        what = pd.Categorical(compared.measure.map(lambda c: known[c].heading), [one.heading for one in measures])
        table = Table(
            key="comparison",
            caption="The present estimates beside the previous ones.",
            source=["comparison"],
            frame=compared.assign(estimate=compared.estimate / size, previous=compared.previous / size, what=what),
            columns=[
                *_labels([name for name in results.by if name in compared]),
                YEAR,
                Column("estimate", "Present"),
                Column("previous", "Previous"),
                Column("change_pct", "Change (%)", 0),
            ],
        )
        yield spread(table, ["what"])
