"""A query's result as a table for people, or as CSV or JSON for programs."""

import csv
import datetime
import decimal
import json
import math
import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, TextIO

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

Row = Sequence[Any]

MAX_TABLE_ROWS = 1000


def headers_of(result: "DuckDBPyConnection") -> list[str]:
    """The column names. A repeated one is numbered, so that no format loses a column."""
    headers: list[str] = []
    for name, *_ in result.description:
        unique, number = name, 0
        while unique in headers:
            number += 1
            unique = f"{name}_{number}"
        headers.append(unique)
    return headers


def rows_of(result: "DuckDBPyConnection") -> Iterator[Row]:
    while rows := result.fetchmany(10_000):
        yield from rows


def write_csv(result: "DuckDBPyConnection", stream: TextIO) -> None:
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(headers_of(result))
    writer.writerows(
        [value if type(value) in (str, int, float) else as_text(value) for value in row] for row in rows_of(result)
    )


def write_json(result: "DuckDBPyConnection", stream: TextIO) -> None:
    headers, separator = headers_of(result), "\n"
    stream.write("[")
    for row in rows_of(result):
        stream.write(separator + json.dumps(for_json(dict(zip(headers, row, strict=True))), ensure_ascii=False))
        separator = ",\n"
    stream.write("\n]\n")


def write_table(result: "DuckDBPyConnection", stream: TextIO) -> None:
    headers, rows = headers_of(result), result.fetchmany(MAX_TABLE_ROWS)
    total = len(rows) + sum(1 for _ in rows_of(result))
    count = f"{total:,} row{'s' * (total != 1)}"
    if total > len(rows):
        count = f"the first {len(rows):,} of {count}; --format csv gives them all"
    stream.write(f"{table(headers, rows, missing='NULL')}\n({count})\n")


WRITERS = {"table": write_table, "csv": write_csv, "json": write_json}


def table(headers: Sequence[str], rows: Sequence[Row], missing: str = "") -> str:
    """Aligned columns, numbers to the right. No column is ever cut or left out."""
    columns = []
    for index, header in enumerate(headers):
        values = [row[index] for row in rows]
        cells = [printable(cell) for cell in (header, *(_for_eyes(value, missing) for value in values))]
        width = max(map(len, cells))
        numeric = any(type(value) in (int, float, decimal.Decimal) for value in values)
        cells.insert(1, "-" * width)
        columns.append([cell.rjust(width) if numeric else cell.ljust(width) for cell in cells])
    return "\n".join("  ".join(line).rstrip() for line in zip(*columns, strict=True))


def printable(text: str, keep: str = "") -> str:
    """Text with its control characters spelled out, so that data cannot move a terminal's cursor."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", lambda found: found[0] if found[0] in keep else repr(found[0])[1:-1], text)


def as_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, bool | list | dict | tuple):
        return json.dumps(for_json(value), ensure_ascii=False)
    return value.hex() if isinstance(value, bytes) else str(value)


def for_json(value: Any) -> Any:
    """JSON has no dates, and no infinite or undefined numbers."""
    if isinstance(value, dict):
        return {str(key): for_json(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [for_json(item) for item in value]
    if isinstance(value, float | decimal.Decimal):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    return value if value is None or isinstance(value, str | int) else as_text(value)


def _for_eyes(value: object, missing: str) -> str:
    if isinstance(value, float):
        return f"{value:.0f}" if 1e6 <= abs(value) < 1e15 else f"{value:.7g}"
    return missing if value is None else as_text(value)
