"""The first few rows of a query, as text for a table of the page."""

import decimal
import threading
from dataclasses import dataclass, field
from typing import Any

import duckdb
from duckdb import DuckDBPyConnection

from fishhouse.common.formats import as_text, headers_of, printable

MOST_SECONDS, MOST_LETTERS = 5, 200


@dataclass
class Rows:
    """`fault` says why there are none, if the query failed."""

    headers: list[str] = field(default_factory=list)
    values: list[tuple[Any, ...]] = field(default_factory=list)
    has_more: bool = False
    fault: str = ""

    @property
    def cells(self) -> list[list[str]]:
        return [[_cell(header, value) for header, value in zip(self.headers, row, strict=True)] for row in self.values]

    @property
    def numeric(self) -> list[bool]:
        return [any(_is_number(row[at]) for row in self.values) for at in range(len(self.headers))]


def first_rows(db: DuckDBPyConnection, query: str, most: int = 10) -> Rows:
    """Columns that are blank throughout are left out. One slow or broken query does not cost the whole page."""
    timer = threading.Timer(MOST_SECONDS, db.interrupt)
    timer.start()
    try:
        result = db.execute(f"FROM (\n{query}\n) LIMIT {most + 1}")
        headers, found = [header.lstrip("_") for header in headers_of(result)], result.fetchall()
    except duckdb.InterruptException:
        if not timer.finished.wait(0.1):  # it was Ctrl-C
            raise
        return Rows(fault="The rows take too long to find for this page.")
    except (duckdb.ProgrammingError, duckdb.DataError) as error:
        return Rows(fault=f"The rows cannot be read: {str(error).splitlines()[0]}")
    finally:
        timer.cancel()
    used = [at for at in range(len(headers)) if any(row[at] not in (None, "") for row in found[:most])]
    return Rows(
        [headers[at] for at in used], [tuple(row[at] for at in used) for row in found[:most]], len(found) > most
    )


def _is_number(value: object) -> bool:
    return type(value) in (int, float, decimal.Decimal)


def _cell(header: str, value: Any) -> str:
    if isinstance(value, float):
        return f"{value:,.0f}" if 1e5 <= abs(value) < 1e15 else f"{value:.6g}"
    if type(value) is int and (header == "n" or header.startswith("rows")):
        return f"{value:,}"
    words = printable(as_text(value))
    return words if len(words) <= MOST_LETTERS else words[:MOST_LETTERS] + "…"
