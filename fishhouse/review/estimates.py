"""Each analysis on the page: its main estimates over those that it had before, and the rows that it left out."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass

import duckdb
from duckdb import DuckDBPyConnection

from fishhouse.analysis.engine.dictionary import dictionary
from fishhouse.common.quoting import identifier
from fishhouse.etl.warehouse.catalog import column_comments
from fishhouse.etl.warehouse.estimates import main_estimates, revisions
from fishhouse.review.plots import Plot, plot
from fishhouse.review.rows import Rows, first_rows

_SERIES = """
SELECT
    if(class_name = '', quantity, 'mean ' || class_name || ' (' || quantity || ')') AS what, label, year,
    if(class_name = '', max(before), sum(class * before) / nullif(sum(before), 0)),
    if(class_name = '', max(now), sum(class * now) / nullif(sum(now), 0))
FROM ({}) WHERE year IS NOT NULL GROUP BY table_name, quantity, class_name, label, year ORDER BY ALL
"""


@dataclass
class Series:
    """A composition's series is its mean length or age."""

    what: str
    label: str
    now: dict[int, float | None]
    before: dict[int, float | None]

    @property
    def title(self) -> str:
        return f"{self.label}: {self.what}" if self.label and self.what != "value" else self.label or self.what

    @property
    def move(self) -> float:
        """The largest move of an estimate that there was before, against the largest of those."""
        known = {year: value for year, value in self.before.items() if value is not None}
        size = max(map(abs, known.values()), default=0) or 1
        return max((abs((self.now[year] or 0) - value) / size for year, value in known.items()), default=0)


@dataclass
class AnalysisReview:
    """`meaning` is that of its annual value, and `run` the refresh that built it. The most moved come first."""

    name: str
    method: str
    meaning: str
    run: int
    series: list[Series]
    parameters: Rows
    revisions: Rows
    exclusions: Rows

    @property
    def move(self) -> float:
        return max((one.move for one in self.series), default=0)

    def plots(self, flagged: Collection[int] = (), levels: Collection[str] = (), most: int = 12) -> list[Plot]:
        """Of the series whose label has all of some `levels`, such as "season = fall", if any has."""
        chosen = [one for one in self.series if set(one.label.split(", ")) >= set(levels)] or self.series
        titled = {one.title: one for one in chosen[:most]}
        return list(filter(None, (plot(title, one.now, one.before, flagged) for title, one in titled.items())))


def review_analysis(db: DuckDBPyConnection, name: str, method: str, run: int) -> AnalysisReview:
    tables = dictionary(method).headlines
    estimates, series = main_estimates(db, name, tables, run), dict[tuple[str, str], Series]()
    with suppress(duckdb.DataError):
        for what, label, year, before, now in db.execute(_SERIES.format(estimates)).fetchall():
            one = series.setdefault((what, label), Series(what, label, {}, {}))
            one.now[year], one.before[year] = now, before
    drawn = [one for one in series.values() if any(v is not None for v in (*one.now.values(), *one.before.values()))]
    parameters = "SELECT label AS parameter, now, if(before = now, NULL, before) AS before "
    moves = 'SELECT label AS series, year, before, now, round(change_pct, 1) AS "move (%)" '
    return AnalysisReview(
        name,
        method,
        column_comments(db, name, "annual").get("value", ""),
        run,
        sorted(drawn, key=lambda one: -one.move),
        first_rows(db, f"{parameters} FROM ({estimates}) WHERE year IS NULL ORDER BY label", 30),
        first_rows(db, f"{moves} FROM ({revisions(db, name, tables, run)}) ORDER BY change_pct DESC, label, year", 5),
        first_rows(db, f"SELECT input, reason, n AS rows FROM {identifier(name, 'exclusions')} ORDER BY n DESC", 50),
    )
