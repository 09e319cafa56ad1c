"""What is wrong with a source, gathered so that one run can report all of it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from duckdb import DuckDBPyConnection

from fishhouse.common.errors import DataError, FishhouseError, ProjectError
from fishhouse.common.findings import Findings
from fishhouse.common.phrases import counted
from fishhouse.common.quoting import identifier, text

ROWS_SHOWN = 5  # for each column and problem
LINES_SHOWN = 60  # for each source
FAULTS = "temp.fishhouse_faults"
SET_ASIDE = "temp.fishhouse_set_aside"  # the faulty rows, once they have left the raw table
RECORDS = {
    "trips": "trip records",
    "trip_catch": "catch records",
    "tows": "tow records",
    "tow_catch": "catch records",
    "strata": "stratum records",
    "fish": "fish records",
    "landings": "landings records",
    "catch_estimates": "catch estimates",
    "observer_hauls": "observer records",
    "intercepts": "interview records",
    "intercept_catch": "catch records",
}
"""What a paper calls the rows of each kind."""


def shown(value: str, limit: int = 80) -> str:
    """A value in quotes, short and printable enough for a message."""
    printable = "".join(char if char.isprintable() else repr(char)[1:-1] for char in value[:limit])
    return f'"{printable}{"..." if len(value) > limit else ""}"'


@dataclass
class Problems:
    """The problems of one source. Errors stop it; faults, which are of single rows, stop it or are set aside."""

    db: DuckDBPyConnection
    name: str
    kind: str
    findings: Findings
    errors: list[FishhouseError] = field(default_factory=list)
    numbered_by_row: set[str] = field(default_factory=set)  # files that have rows, not lines
    has_faults: bool = False

    def __post_init__(self) -> None:
        columns = "file VARCHAR, line BIGINT, column_name VARCHAR, value VARCHAR, problem VARCHAR, fix VARCHAR"
        self.db.execute(f"CREATE OR REPLACE TEMP TABLE {FAULTS} ({columns}); DROP TABLE IF EXISTS {SET_ASIDE}")

    @property
    def section(self) -> str:
        return f"[sources.{self.name}]"

    @property
    def raw(self) -> str:
        return identifier("raw", self.name)

    def place(self, file: str, line: int) -> str:
        return f"{file}, {'row' if file in self.numbered_by_row else 'line'} {line}"

    def error(self, message: str) -> None:
        self.errors.append(DataError(message))

    @contextmanager
    def noting_errors(self) -> Iterator[None]:
        """Note a user's error in this block, and go on after it."""
        try:
            yield
        except FishhouseError as error:
            self.errors.append(error)

    def find(self, concern: str, /, **values: Any) -> None:
        """Note a finding of findings.toml."""
        self.findings.add(concern, records=RECORDS.get(self.kind, "input records"), **values)

    def fault(self, rows: str, column: str | None, fix: str) -> None:
        """Note the unreadable rows that a SELECT of _file, _line, value and problem gives."""
        header = "NULL" if column is None else text(column)
        noted = f"INSERT INTO {FAULTS} SELECT _file, _line, {header}, value, problem, {text(fix)} FROM ({rows})"
        self.has_faults |= self.db.execute(noted).fetchall() != [(0,)]

    def remove_faulty_rows(self) -> None:
        """Take them out of the raw table, so that the checks which follow see only rows that can be read."""
        if self.has_faults:
            is_faulty = f"(_file, _line) IN (SELECT (file, line) FROM {FAULTS})"
            self.db.execute(
                f"CREATE TEMP TABLE IF NOT EXISTS {SET_ASIDE} AS FROM {self.raw} LIMIT 0; "
                f"INSERT INTO {SET_ASIDE} BY NAME FROM {self.raw} WHERE {is_faulty}; "
                f"DELETE FROM {self.raw} WHERE {is_faulty}"
            )

    def faulty_rows(self) -> int:
        counted_once = f"SELECT count(DISTINCT (file, line)) FROM {FAULTS}"
        return self.db.execute(counted_once).fetchall()[0][0] if self.has_faults else 0

    def raise_any(self, *, faults: bool) -> None:
        """Stop with everything found so far: the errors and, if they count, the faults."""
        lines = list(dict.fromkeys(str(error) for error in self.errors))
        found = list(self._fault_lines()) if faults and self.has_faults else []
        if not (lines := lines + found):
            return
        if len(lines) > LINES_SHOWN:
            lines[LINES_SHOWN:] = [f"... and {counted(len(lines) - LINES_SHOWN, 'more line')} of problems."]
        if found:
            them = "this row" if self.faulty_rows() == 1 else f"these {self.faulty_rows():,} rows"
            lines.append(f'To go on without {them}, set on_error = "set_aside" under {self.section}.')
        in_project = any(isinstance(error, ProjectError) for error in self.errors)
        raise (ProjectError if in_project else DataError)("\n".join(lines))

    def _fault_lines(self) -> Iterator[str]:
        groups = self.db.execute(
            f"SELECT column_name, fix, count(*), min_by((file, line, value, problem), (file, line), {ROWS_SHOWN}) "
            f"FROM {FAULTS} GROUP BY column_name, fix ORDER BY min((file, line)), column_name, fix"
        ).fetchall()
        for column, fix, n, rows in groups:
            for file, line, value, problem in rows:
                place = self.place(file, line) + ("" if column is None else f", column {column}")
                yield f"{place}: {shown(value)} {problem}."
            if n > len(rows):
                yield f"... and {counted(n - len(rows), 'more row')} like these."
            yield fix
