"""What every reader is given and what it gives back, and the limits that all of them keep."""

import re
import shutil
import uuid
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path

from fishhouse.common.errors import DataError
from fishhouse.common.quoting import text
from fishhouse.etl.sources.source import Source

MAX_LINE_BYTES = 1_000_000
MAX_COLUMNS = 2_000
MAX_CELLS = 100_000_000  # of one sheet, which is held in memory
SMALL_SHEET_CELLS = 2_000_000  # beyond this, no more than three quarters may lie in empty rows and columns
MAX_UNPACKED_BYTES = 50_000_000_000
MAX_PACKING_RATIO = 500  # real extracts pack 5 to 50 times
SMALL_UNPACKED_BYTES = 100_000_000  # under this, any ratio will do


class SeveralTables(DataError):
    """A file holds several tables, and the source's `key` must name one of the `options`."""

    def __init__(self, error: DataError, key: str, options: list[str]) -> None:
        super().__init__(str(error))
        self.key, self.options = key, options


@dataclass(frozen=True)
class File:
    """A file to read, which may have been unpacked or converted from the one that the label names."""

    path: Path
    label: str
    source: Source
    section: str  # "[sources.NAME]", for messages
    expected: frozenset[str]  # keys of the headers that the source needs: they show which row is the header
    scratch: Path

    def fresh(self) -> "File":
        """The same, at a new path in the scratch folder."""
        return replace(self, path=self.scratch / uuid.uuid4().hex)

    def error(self, problem: str, line: int | None = None) -> DataError:
        return DataError(f"{self.label}{f', line {line}' if line else ''}: {problem}")

    def literal(self) -> str:
        """The path as SQL. DuckDB takes every path for a glob, so a file with an awkward one is copied first."""
        path = self.path.absolute()
        if re.search(r"[\[*?\\\ud800-\udfff]", path.as_posix()):
            path = Path(shutil.copyfile(path, self.fresh().path))
        return text(path.as_posix())

    def check_width(self, columns: int) -> None:
        if columns > MAX_COLUMNS:
            raise self.error(f"it has {columns:,} columns, and the limit is {MAX_COLUMNS:,}. Export those you need.")

    def too_long(self, line: int) -> DataError:
        return self.error(f"the line is longer than the limit of {MAX_LINE_BYTES:,} bytes. Is this a table?", line)


@dataclass(frozen=True)
class Scan:
    """How DuckDB reads a file. Those that are equal can be read by one call, which uses every core."""

    cells: str  # SQL for the text of each column
    function: str
    options: str
    path: str = field(compare=False)  # as SQL

    def of_files(self, paths: list[str]) -> str:
        return f"{self.function}([{', '.join(paths)}], {self.options})"


@dataclass
class Part:
    """One table of one file. Its scan gives a text column per header, and one row per line from first_line on."""

    label: str
    headers: list[str] = field(default_factory=list)
    scan: Scan | None = None
    first_line: int = 1
    lines: int = 0  # the rows that the scan must give
    delimiter: str | None = None  # None for a format that has rows and typed numbers, not lines of text
    malformed: list[tuple[int, str, str]] = field(default_factory=list)  # line, its text, the problem
    findings: list[tuple[str, dict[str, object]]] = field(default_factory=list)  # each code, and its values
    units: list[str] = field(default_factory=list)  # the row of them under the header, if there is one
    remarks: list[str] = field(default_factory=list)  # how it was read, for the raw table's comment
    retry: Callable[[], "Part"] | None = None  # a slower way, for when the scan fails or gives too few rows
