"""Builds raw.NAME: the cells of every file of a source as text, with each row's file and line."""

import tempfile
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path

import duckdb

from fishhouse.common.errors import DataError
from fishhouse.common.failures import is_the_machines
from fishhouse.common.progress import track
from fishhouse.common.quoting import identifier, text
from fishhouse.etl.sources.extracts import Extract
from fishhouse.etl.sources.faults import FAULTS, Problems
from fishhouse.etl.sources.headers import header_key, unused
from fishhouse.etl.sources.readers import read_parts
from fishhouse.etl.sources.readers.part import File, Part
from fishhouse.etl.sources.source import Source
from fishhouse.etl.sources.values.cells import one_of

# Rows that come a few thousand at a time are written to the disk twice, so a statement reads many files. One that is
# refused is read again file by file, so it does not read all of them.
BATCH_SCANS, BATCH_LINES = 24, 1_000_000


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
        for batch in track(_batches([part for part in parts if part.lines], names), f"Reading {problems.name}"):
            for part in batch if len(batch) == 1 or _insert(problems, batch, names) else []:
                with problems.noting_errors():
                    _insert_alone(problems, part, names)
        malformed = dict(problems.db.execute(f"SELECT file, count(*) FROM {FAULTS} GROUP BY file").fetchall())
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
        rows[extract.label] += counts[part.label] + malformed.get(part.label, 0)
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


def _alike(parts: list[Part], names: dict[str, list[str]]) -> list[list[Part]]:
    """The runs of text files that one scan can read. Each Parquet file has types of its own."""
    runs = groupby(parts, lambda part: (part.scan, part.first_line, names[part.label], part.delimiter or part.label))
    return [list(run) for _, run in runs]


def _batches(parts: list[Part], names: dict[str, list[str]]) -> list[list[Part]]:
    batches: list[list[Part]] = []
    scans, lines = BATCH_SCANS, 0
    for run in _alike(parts, names):
        scans += 1
        for part in run:
            if scans > BATCH_SCANS or lines >= BATCH_LINES:
                batches.append([])
                scans, lines = 1, 0
            batches[-1].append(part)
            lines += part.lines
    return batches


def _select(run: list[Part], names: list[str]) -> str:
    scans = [part.scan for part in run if part.scan]
    labels = ", ".join(text(part.label) for part in run)
    file = f"[{labels}][CAST(file_index AS BIGINT) + 1]" if len(run) > 1 else labels
    files = scans[0].of_files([scan.path for scan in scans])
    columns = ", ".join(map(identifier, [*names, "_file", "_line"]))
    return f"FROM (SELECT {scans[0].cells}, {file}, {run[0].first_line} FROM {files}) AS cells({columns})"


def _insert(problems: Problems, parts: list[Part], names: dict[str, list[str]]) -> str | None:
    """Add the rows of some files, each with its file's first line for now. If that fails, none, and returns why."""
    selects = [_select(run, names[run[0].label]) for run in _alike(parts, names)]
    lines = sum(part.lines for part in parts)
    try:
        insert = f"INSERT INTO {problems.raw} BY NAME {' UNION ALL BY NAME '.join(selects)}"
        [(rows,)] = problems.db.execute(insert).fetchall()
    except duckdb.Error as error:
        if is_the_machines(error):
            raise
        return str(error).splitlines()[0]
    if rows != lines:
        problems.db.execute(f"DELETE FROM {problems.raw} WHERE {one_of('_file', [part.label for part in parts])}")
        return f"{rows:,} rows were found on {lines:,} lines"
    for part in parts:
        _note_malformed(problems, part)
    return None


def _insert_alone(problems: Problems, part: Part, names: dict[str, list[str]]) -> None:
    while reason := _insert(problems, [part], names):
        if not part.retry:
            raise DataError(f"{part.label}: it cannot be read ({reason}). Export it again.")
        part = part.retry()


def _note_malformed(problems: Problems, part: Part) -> None:
    fix = "Correct it. Every row needs a field for each column, and a value that holds the delimiter needs quotes."
    for start in range(0, len(part.malformed), 1000):
        batch = part.malformed[start : start + 1000]
        values = ", ".join(
            f"({text(part.label)}, {line}, {text(row)}, {text(problem)})" for line, row, problem in batch
        )
        problems.fault(f"FROM (VALUES {values}) AS malformed(_file, _line, value, problem)", None, fix)


def _number_lines(problems: Problems) -> None:
    """Numbering the rows afterwards lets DuckDB read a file on all cores."""
    starts = problems.db.execute(f"SELECT min(rowid) FROM {problems.raw} GROUP BY _file ORDER BY 1").fetchall()
    if starts:
        problems.db.execute(f"UPDATE {problems.raw} SET _line = _line + rowid - {_start_of([n for (n,) in starts])}")


def _start_of(starts: list[int]) -> str:
    """SQL for the last of these rows that is not after this one, found by halving."""
    if not (half := len(starts) // 2):
        return str(starts[0])
    return f"CASE WHEN rowid < {starts[half]} THEN {_start_of(starts[:half])} ELSE {_start_of(starts[half:])} END"


def _without_blanks(problems: Problems, columns: list[RawColumn]) -> list[RawColumn]:
    """Drop blank rows, headers that recur or are ruled off with dashes, and blank columns without a header."""
    db = problems.db
    blank = {column.name: f"coalesce(trim({identifier(column.name)}), '') = ''" for column in columns}
    cases: list[Iterable[str]] = [blank.values()] if blank else []
    everywhere = max((len(column.files) for column in columns), default=0)
    named = [column for column in columns if column.header and len(column.files) == everywhere]
    if len(named) > 1:
        cases.append(f"lower(trim({identifier(column.name)})) = lower({text(column.header)})" for column in named)
        cases.append(f"trim({identifier(column.name)}) LIKE '---%'" for column in named)
    if cases:
        # A cell that starts with a digit clears most rows at once. Outside a CASE, thousands of tests are slow to plan.
        worded = [identifier(column.name) for column in named if not column.header[0].isdigit()][:4]
        whens = [f"WHEN {name} >= '0' AND {name} < ':' THEN false" for name in worded]
        whens += [f"WHEN {' AND '.join(tests)} THEN true" for tests in cases]
        db.execute(f"DELETE FROM {problems.raw} WHERE CASE {' '.join(whens)} END")
    kept = []
    for column in columns:
        if column.header or db.execute(f"FROM {problems.raw} WHERE NOT {blank[column.name]} LIMIT 1").fetchall():
            kept.append(column)
        else:
            db.execute(f"ALTER TABLE {problems.raw} DROP COLUMN {identifier(column.name)}")
    return kept
