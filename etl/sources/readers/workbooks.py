"""Reads a sheet of a workbook by writing it out as CSV, row for row, so that its table is found as in any text."""

import csv
import datetime
import io
import re
import shutil
import zipfile
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING
from xml.etree.ElementTree import ParseError

from fishhouse.common.errors import suggest
from fishhouse.common.phrases import listed
from fishhouse.etl.sources.faults import shown
from fishhouse.etl.sources.readers.archives import check_size
from fishhouse.etl.sources.readers.delimited import mapped, read_delimited
from fishhouse.etl.sources.readers.part import MAX_CELLS, SMALL_SHEET_CELLS, File, Part, SeveralTables
from fishhouse.etl.sources.readers.sheets import Survey, is_xls, main_part, survey
from fishhouse.etl.sources.readers.sniffing import find_head

if TYPE_CHECKING:
    from python_calamine import CalamineSheet, CalamineWorkbook

EXACT_BELOW = 1e15  # a spreadsheet keeps 15 digits, so a longer id has lost its end and must not look whole


def is_workbook(file: File) -> bool:
    with zipfile.ZipFile(file.path) as archive:
        try:
            return bool(main_part(archive)) or "content.xml" in archive.namelist()
        except ParseError:
            return True  # a damaged one, which reading it will say


def read_workbook(file: File) -> Part:
    from python_calamine import CalamineError

    try:
        book = _opened(file)
        surveys = {name: _within_limits(file, name, survey(file.path, name)) for name in _sheet_names(file, book)}
        sheets = {name: book.get_sheet_by_name(name) for name in surveys}
    except (CalamineError, KeyError, ParseError, ValueError) as error:
        problem = f"the workbook cannot be read ({error}). It may be damaged or protected by a password."
        raise file.error(f"{problem} Save it again as xlsx or CSV.") from None
    copies = {name: _as_csv(file, sheet, surveys[name] or Survey()) for name, sheet in sheets.items()}
    name = _data_sheet(file, copies)
    part = read_delimited(copies[name], ",")
    part.remarks.append(f"sheet {name}")
    if any(last[0] >= part.first_line - 1 and last != first for first, last in sheets[name].merged_cell_ranges or []):
        part.findings.append(("merged_cells", {"names": [file.label]}))
    if surveys[name] is None:
        part.findings.append(("error_cells_unseen", {"names": [file.label]}))
    retry = part.retry
    return replace(part, delimiter=None, retry=retry and (lambda: replace(retry(), delimiter=None)))


def _opened(file: File) -> "CalamineWorkbook":
    """Calamine refuses a zip whose records disagree in small ways, as some report writers leave them. So repack it."""
    from python_calamine import CalamineError, CalamineWorkbook

    if is_xls(file.path):
        with file.path.open("rb") as opened:
            return CalamineWorkbook.from_filelike(opened)
    with zipfile.ZipFile(file.path) as archive:
        check_size(file, sum(member.file_size for member in archive.infolist()))
        with suppress(CalamineError), file.path.open("rb") as opened:
            return CalamineWorkbook.from_filelike(opened)
        with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as copy:
            for name in archive.namelist():
                with archive.open(name) as member, copy.open(name, "w") as out:
                    shutil.copyfileobj(member, out)
    return CalamineWorkbook.from_filelike(io.BytesIO(packed.getvalue()))


def _within_limits(file: File, name: str, found: Survey | None) -> Survey | None:
    """Refuse a sheet that is too large, or that a stray cell makes so, before it is laid out in memory."""
    if found and found.cells > max(SMALL_SHEET_CELLS, 4 * len(found.rows) * len(found.columns)):
        problem = f"sheet {shown(name)} reaches cell {found.corner}, far beyond its table."
        raise file.error(f"{problem} Delete the stray cells in that row and that column.")
    if found and found.cells > MAX_CELLS:
        problem = f"sheet {shown(name)} reaches cell {found.corner}, and the limit is {MAX_CELLS:,} cells."
        raise file.error(f"{problem} Save it as CSV.")
    return found


def _sheet_names(file: File, book: "CalamineWorkbook") -> list[str]:
    """The sheet that the source names, by its name or its number from 1, or else all that are visible."""
    from python_calamine import SheetTypeEnum, SheetVisibleEnum

    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    names, wanted = [sheet.name for sheet in sheets], file.source.sheet
    if wanted is None:
        return [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible] or names
    if found := [name for name in names if name.strip().casefold() == str(wanted).strip().casefold()]:
        return found[:1]
    if isinstance(wanted, int) and 1 <= wanted <= len(names):
        return [names[wanted - 1]]
    raise file.error(f'it has no sheet "{wanted}". {suggest(str(wanted), names)}')


def _data_sheet(file: File, copies: dict[str, File]) -> str:
    """The only sheet with a table that has the source's headers."""
    fits = {}
    for name, copy in copies.items():
        with mapped(copy) as data:
            head = find_head(replace(copy, source=copy.source.model_copy(update={"header_row": None})), data, ",")
        fits[name] = (head.matches, len(head.header.filled) > 1, bool(head.rows)) if head else (-1, False, False)
    if not fits:
        raise file.error("the workbook has no sheet of cells.")
    best = [name for name in fits if fits[name] == max(fits.values())]
    if len(best) > 1 and fits[best[0]][2]:
        names = listed([shown(name) for name in best], 10)
        error = file.error(f"several sheets could be the table: {names}. Name one with sheet under {file.section}.")
        raise SeveralTables(error, "sheet", best)
    return best[0]


def _as_csv(file: File, sheet: "CalamineSheet", found: Survey) -> File:
    copy = replace(file.fresh(), source=file.source.model_copy(update={"encoding": None}))
    decimal = file.source.decimal or "."
    rows = sheet.to_python(skip_empty_area=False)
    for (row, column), error in found.errors.items():
        rows[row][column] = error
    with copy.path.open("w", encoding="utf-8", newline="") as out:
        csv.writer(out, lineterminator="\n").writerows([_cell_text(cell, decimal) for cell in row] for row in rows)
    return copy


def _cell_text(cell: object, decimal: str) -> str:
    if isinstance(cell, str):
        return re.sub(r"[\r\n]+", " ", cell)
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        if abs(cell) >= EXACT_BELOW:
            return f"{cell:.15E}".replace(".", decimal)
        return str(int(cell)) if cell == int(cell) else repr(cell).replace(".", decimal)
    if isinstance(cell, datetime.datetime):
        return str((cell + datetime.timedelta(milliseconds=500)).replace(microsecond=0))
    return str(cell)
