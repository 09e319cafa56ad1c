"""Each source on the page: its rows by year, its files, and what it left out."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass

import duckdb
from duckdb import DuckDBPyConnection

from fishhouse.common.quoting import text
from fishhouse.etl.warehouse.rows import Counts, count_by_year, hashed_rows
from fishhouse.review.plots import Plot, plot
from fishhouse.review.rows import Rows, first_rows

MOST_YEARS = 300  # a column of more is not one of years


@dataclass
class SourceReview:
    """`run` is the refresh that loaded it, and `before` its rows by year until then."""

    name: str
    run: int
    now: Counts
    before: Counts
    files: Rows
    changes: Rows
    excluded: Rows
    set_aside: Rows

    @property
    def rows(self) -> int:
        return sum(self.now.values())

    def plots(self, flagged: Collection[int] = ()) -> list[Plot]:
        now, before = ({year: n for year, n in one.items() if year is not None} for one in (self.now, self.before))
        drawn = plot(f"Rows of {self.name}", now, before, flagged, bars=True) if len(now) <= MOST_YEARS else None
        return [drawn] if drawn else []


def review_source(db: DuckDBPyConnection, name: str, run: int) -> SourceReview:
    own = f"WHERE source = {text(name)}"
    changes = f"SELECT year, added, removed, revised FROM meta.row_changes {own} AND run = {run} ORDER BY year"
    now: Counts = {}
    with suppress(duckdb.ProgrammingError):  # somebody dropped it, which the page says at its top
        now = count_by_year(db, hashed_rows(db, name))
    before = now | {year: now.get(year, 0) - came + went for year, came, went, _ in db.execute(changes).fetchall()}
    files = (
        f"SELECT file, rows, change, rows_before FROM (FROM meta.files {own}) "
        f"FULL JOIN (FROM meta.file_changes {own} AND run = {run}) USING (file) ORDER BY change IS NULL, file"
    )
    set_aside = f'SELECT file, line, column_name AS "column", value, problem FROM meta.rejected {own} ORDER BY ALL'
    return SourceReview(
        name,
        run,
        now,
        {year: n for year, n in before.items() if n > 0},
        first_rows(db, files, 50),
        first_rows(db, changes, 100),
        first_rows(db, f"SELECT reason AS rule, n AS rows FROM meta.excluded {own} ORDER BY n DESC, reason", 50),
        first_rows(db, set_aside),
    )
