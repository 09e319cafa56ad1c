"""Builds raw.NAME: the cells of every file of a source as text, with each row's file and line."""

import tempfile
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import duckdb

from fishhouse.common.errors import DataError
from fishhouse.common.failures import is_the_machines
from fishhouse.common.progress import track
from fishhouse.common.quoting import identifier, text
from fishhouse.etl.sources.extracts import Extract
from fishhouse.etl.sources.faults import Problems
from fishhouse.etl.sources.headers import header_key, unused
from fishhouse.etl.sources.readers import read_parts
from fishhouse.etl.sources.readers.part import File, Part
from fishhouse.etl.sources.source import Source


@dataclass
class RawColumn:
    name: str  # in the raw table: the header as first met, numbered if there are two
    header: str  # blank if the file gives none
    files: set[str] = field(default_factory=set)
    units: set[str] = field(default_factory=set)  # as a row under the header gives them


@dataclass(frozen=True)
class Raw:
    columns: list[RawColumn]
    parts: list[Part]  # those with rows or, if none has any, those with a header
    rows: Counter[str]  # read from each extract, malformed ones included

    @property
    def labels(self) -> list[str]:
        return [part.label for part in self.parts]


def load_raw(problems: Problems, source: Source, extracts: list[Extract], expected: frozenset[str]) -> Raw:
    """Read every file that can be read, and note what is wrong with the others."""
    # Each core leaves row groups that are not quite full. Merging them would compress every value a second time.
    problems.db.execute("SET max_vacuum_tasks = 0")
    with tempfile.TemporaryDirectory(prefix="fishhouse-") as scratch, _in_order(problems.db):
        opened = []
        for extract in extracts:
            file = File(extract.path, extract.label, source, problems.section, expected, Path(scratch))
            with problems.noting_errors():
                opened += [(extract, part) for part in read_parts(file, extract.members)]
        parts = [part for _, part in opened if part.lines] or [part for _, part in opened if part.headers]
        columns, names = _columns(parts)
        declared = [f"{identifier(column.name)} VARCHAR" for column in columns] + ["_file VARCHAR", "_line BIGINT"]
        problems.db.execute(f"CREATE TABLE {problems.raw} ({', '.join(declared)})")
        malformed: Counter[str] = Counter()
        for part in track([part for part in parts if part.lines], f"Reading {problems.name}"):
            with problems.noting_errors():
                malformed[part.label] = _insert(problems, part, names[part.label])
    for _, part in opened:
        for concern, values in part.findings:
            problems.find(concern, **values)
    problems.numbered_by_row |= {part.label for part in parts if not part.delimiter}
    _number_lines(problems)
    problems.remove_faulty_rows()
    columns = _without_blanks(problems, columns)
    counts = Counter(dict(problems.db.execute(f"SELECT _file, count(*) FROM {problems.raw} GROUP BY _file").fetchall()))
    rows: Counter[str] = Counter()
    for extract, part in opened:
        rows[extract.label] += counts[part.label] + malformed[part.label]
    return Raw(columns, parts, rows)


@contextmanager
def _in_order(db: duckdb.DuckDBPyConnection) -> Iterator[None]:
    """Have rows stored in the order of their file, which is how they get their line numbers."""
    [(before,)] = db.execute("SELECT current_setting('preserve_insertion_order')").fetchall()
    db.execute("SET preserve_insertion_order = true")
    try:
        yield
    finally:
        if not before:
            db.execute("SET preserve_insertion_order = false")


def _columns(parts: list[Part]) -> tuple[list[RawColumn], dict[str, list[str]]]:
    """The columns of all files together, and for each file the column that each of its cells goes to."""
    twice = {key for part in parts for key, n in Counter(map(header_key, part.headers)).items() if n > 1}
    columns: dict[tuple[str, int], RawColumn] = {}
    names: dict[str, list[str]] = {part.label: [] for part in parts}
    taken = {"_file", "_line", "rowid"}
    for part in parts:
        met: Counter[str] = Counter()
        for position, header in enumerate(part.headers, 1):
            key = header.casefold() if header_key(header) in twice else header_key(header)
            met[key] += 1
            if (key, met[key]) not in columns:
                columns[key, met[key]] = RawColumn(unused(header or f"column_{position}", taken), header)
            columns[key, met[key]].files.add(part.label)
            columns[key, met[key]].units.update(part.units[position - 1 : position])
            names[part.label].append(columns[key, met[key]].name)
    return list(columns.values()), names


def _insert(problems: Problems, part: Part, names: list[str]) -> int:
    """Add a file's rows, all with its first line for now. Returns the number of malformed ones."""
    db, label = problems.db, text(part.label)
    into = f"INSERT INTO {problems.raw} ({', '.join(map(identifier, names))}, _file, _line)"
    try:
        [(rows,)] = db.execute(f"{into} SELECT *, {label}, {part.first_line} FROM ({part.query})").fetchall()
        reason = f"{rows:,} rows were found on {part.lines:,} lines"
    except duckdb.Error as error:
        if is_the_machines(error):
            raise
        rows, reason = None, str(error).splitlines()[0]
    if rows != part.lines:
        db.execute(f"DELETE FROM {problems.raw} WHERE _file = {label}")
        if not part.retry:
            raise DataError(f"{part.label}: it cannot be read ({reason}). Export it again.")
        return _insert(problems, part.retry(), names)
    fix = "Correct it. Every row needs a field for each column, and a value that holds the delimiter needs quotes."
    for start in range(0, len(part.malformed), 1000):
        batch = part.malformed[start : start + 1000]
        values = ", ".join(f"({label}, {line}, {text(row)}, {text(problem)})" for line, row, problem in batch)
        problems.fault(f"FROM (VALUES {values}) AS malformed(_file, _line, value, problem)", None, fix)
    return len(part.malformed)


def _number_lines(problems: Problems) -> None:
    """Numbering the rows afterwards lets DuckDB read a file on all cores."""
    starts = problems.db.execute(f"SELECT min(rowid) FROM {problems.raw} GROUP BY _file ORDER BY 1 DESC").fetchall()
    if starts:
        start = " ".join(f"WHEN rowid >= {first} THEN {first}" for (first,) in starts)
        problems.db.execute(f"UPDATE {problems.raw} SET _line = _line + rowid - CASE {start} END")


def _without_blanks(problems: Problems, columns: list[RawColumn]) -> list[RawColumn]:
    """Drop blank rows, headers that recur or are ruled off with dashes, and blank columns without a header."""
    db = problems.db
    blank = {column.name: f"coalesce(trim({identifier(column.name)}), '') = ''" for column in columns}
    if blank:
        _delete_rows(problems, blank.values())
    everywhere = max((len(column.files) for column in columns), default=0)
    named = [column for column in columns if column.header and len(column.files) == everywhere]
    if len(named) > 1:
        header = [f"lower(trim({identifier(column.name)})) = lower({text(column.header)})" for column in named]
        rule = [f"trim({identifier(column.name)}) LIKE '---%'" for column in named]
        _delete_rows(problems, header, rule)
    kept = []
    for column in columns:
        if column.header or db.execute(f"FROM {problems.raw} WHERE NOT {blank[column.name]} LIMIT 1").fetchall():
            kept.append(column)
        else:
            db.execute(f"ALTER TABLE {problems.raw} DROP COLUMN {identifier(column.name)}")
    return kept


def _delete_rows(problems: Problems, *cases: Iterable[str]) -> None:
    """Those that pass all tests of any case. Outside a CASE, DuckDB takes seconds to plan thousands of tests."""
    whens = " ".join(f"WHEN {' AND '.join(tests)} THEN true" for tests in cases)
    problems.db.execute(f"DELETE FROM {problems.raw} WHERE CASE {whens} END")
