"""Saving a query's result as a file."""

import datetime
import decimal
import math
import shutil
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection
from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

from fishhouse.common.errors import ProjectError
from fishhouse.common.formats import WRITERS, as_text, headers_of, rows_of
from fishhouse.config.folder import Folder
from fishhouse.query.reading import only_query, reading, users_sql

SUFFIXES = {".csv": "csv", ".json": "json", ".parquet": "parquet", ".xlsx": "xlsx", ".txt": "table"}

_EXCEL_ROWS, _EXCEL_LETTERS, _EXCEL_DIGITS = 1_048_576, 32_767, 15


def format_for(path: Path, asked: str | None) -> str:
    """The format asked for, or else the one that the file's name implies."""
    if {path.suffix.lower(), path.resolve().suffix.lower()} & {".duckdb", ".wal", ".toml"}:
        raise ProjectError(f"A result is never saved over a database or a project file: {path}. Choose another name.")
    if not path.parent.is_dir() or path.is_dir():
        raise ProjectError(f"{path} cannot be written. Name a file in a folder that exists.")
    if found := asked or SUFFIXES.get(path.suffix.lower()):
        return found
    raise ProjectError(f"The name {path.name} gives no format. End it in {', '.join(SUFFIXES)}, or add --format.")


def save_result(folder: Folder, sql: str, format_: str | None, dialect: str, path: Path) -> None:
    format_ = format_for(path, format_)
    with reading(folder) as db, users_sql(db):
        _save(db, only_query(db, sql, dialect), format_, path)


def _save(db: DuckDBPyConnection, query: str, format_: str, path: Path) -> None:
    """Write in a scratch folder first, so that a query that fails half-way spoils no earlier file."""
    [(scratch,)] = db.execute("SELECT current_setting('temp_directory')").fetchall()  # DuckDB may write only there
    draft = Path(scratch, "result")
    if format_ == "parquet":
        db.sql(query).write_parquet(str(draft))
    elif format_ == "xlsx":
        _write_workbook(db.execute(query), draft)
    else:
        with draft.open("w", encoding="utf-8", newline="") as stream:
            WRITERS[format_](db.execute(query), stream)
    with draft.open("rb") as source, path.open("wb") as target:
        shutil.copyfileobj(source, target)


def _write_workbook(result: DuckDBPyConnection, path: Path) -> None:
    options = {"constant_memory": True, "remove_timezone": True, "tmpdir": str(path.parent)}
    with Workbook(path, options) as book:
        sheet, bold = book.add_worksheet("Result"), book.add_format({"bold": True})
        patterns = {datetime.date: "yyyy-mm-dd", datetime.datetime: "yyyy-mm-dd hh:mm:ss"}
        styles = {type_: book.add_format({"num_format": pattern}) for type_, pattern in patterns.items()}
        for column, (header, (_, type_, *_)) in enumerate(zip(headers_of(result), result.description, strict=True)):
            sheet.write_string(0, column, header, bold)
            sheet.set_column(column, column, max(len(header) + 2, 20 if "TIMESTAMP" in str(type_) else 12))
        sheet.freeze_panes(1, 0)
        for row, values in enumerate(rows_of(result), 1):
            if row >= _EXCEL_ROWS:
                raise ProjectError(f"A worksheet holds only {_EXCEL_ROWS:,} rows. Save this result as CSV or Parquet.")
            for column, value in enumerate(values):
                if value is not None:
                    _write_cell(sheet, row, column, value, styles.get(type(value)))


def _write_cell(sheet: Worksheet, row: int, column: int, value: Any, date_style: object) -> None:
    """Text is never taken for a formula. What Excel would alter (a long id, a date before 1900) is written as text."""
    if isinstance(value, bool):
        sheet.write_boolean(row, column, value)
    elif isinstance(value, int) and abs(value) < 10**_EXCEL_DIGITS:
        sheet.write_number(row, column, value)
    elif isinstance(value, float | decimal.Decimal) and math.isfinite(value):
        sheet.write_number(row, column, float(value))
    elif date_style and value.year > 1900:
        sheet.write_datetime(row, column, value, date_style)
    elif len(words := as_text(value)) <= _EXCEL_LETTERS:
        sheet.write_string(row, column, words)
    else:
        raise ProjectError(f"Row {row} has more text than a cell can hold. Save this result as CSV or Parquet.")
