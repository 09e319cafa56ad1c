"""Files loaded as they are, and what the values under each header look like."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from duckdb import DuckDBPyConnection

from fishhouse.common.quoting import identifier
from fishhouse.etl.drafting.files import Files
from fishhouse.etl.sources.headers import header_key, snake_case
from fishhouse.etl.sources.values.cells import MISSING, one_of, staging_query
from fishhouse.etl.warehouse.catalog import column_types


@dataclass(frozen=True)
class Header:
    """`numbers`, `zeros` and `dates` are shares of the filled cells. `high` is the 99th percentile."""

    name: str
    number: str  # SQL for its values as numbers, in staging
    filled: int
    numbers: float
    zeros: float
    dates: float
    is_whole: bool
    lowest: float
    median: float
    high: float
    words_for_missing: list[str]  # the commonest values that are not numbers

    @property
    def words(self) -> str:
        """AreaSwept (km2) is area_swept_km2."""
        return snake_case(re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", self.name))

    @property
    def text(self) -> str:
        """SQL for its values as written, in the raw table."""
        value = f"trim({identifier(self.name)})"
        return f"CASE WHEN NOT {one_of(value, MISSING)} THEN {value} END"


@dataclass(eq=False)
class Table:
    db: DuckDBPyConnection
    name: str  # of its source in the scratch warehouse
    files: Files
    rows: int = 0
    headers: list[Header] = field(default_factory=list)  # those that have values, and that no other could be taken for

    def __post_init__(self) -> None:
        raw = column_types(self.db, f"SELECT * EXCLUDE (_file, _line) FROM {self.raw}")
        staged = column_types(self.db, f"FROM {self.staging}")
        keys = list(map(header_key, self.files.headers))
        [(self.rows,)] = self.db.execute(f"SELECT count(*) FROM {self.raw}").fetchall()
        for name, column in zip(raw, map(identifier, staged), strict=True):
            if keys.count(header_key(name)) == 1:
                cells = f"SELECT CAST({column} AS VARCHAR) AS value FROM {self.staging}"
                [profile] = self.db.execute(staging_query("profile", cells=cells)).fetchall()
                number = f"TRY_CAST(CAST({column} AS VARCHAR) AS DOUBLE)"
                self.headers += [Header(name, number, *profile)] if profile[0] else []

    @property
    def raw(self) -> str:
        return identifier("raw", self.name)

    @property
    def staging(self) -> str:
        return identifier("staging", self.name)

    def header(self, name: str) -> Header | None:
        return next((header for header in self.headers if header_key(header.name) == header_key(name)), None)

    def measure(self, aggregate: str) -> Any:
        """An aggregate of headers' numbers."""
        return self.db.execute(f"SELECT {aggregate} FROM {self.staging}").fetchall()[0][0]

    def count(self, key: Sequence[Header], beside: Sequence[Header] = ()) -> tuple[int, int]:
        """The rows that have all of a key, and how many different ones they are, judged by it and some more headers."""
        has_key = " AND ".join(f"{header.text} IS NOT NULL" for header in key)
        cells = ", ".join(identifier(header.name) for header in (*key, *beside))
        return self.db.execute(
            f"SELECT count(*), count(DISTINCT hash({cells})) FROM {self.raw} WHERE {has_key}"
        ).fetchall()[0]
