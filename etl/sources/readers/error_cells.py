"""Finds the cells of a sheet that show an error, such as #DIV/0!. Calamine reads them as if they were blank."""

import io
import re
import zipfile
from pathlib import Path
from xml.etree import ElementTree

ErrorCells = dict[tuple[int, int], str]
"""What each cell shows, by its row and column from 0."""


def column_number(letters: str) -> int:
    """A is 1 and AA is 27."""
    return sum((ord(letter) - 64) * 26**n for n, letter in enumerate(reversed(letters)))


def error_cells(path: Path, sheet: str) -> ErrorCells | None:
    """None for xlsb and ods, in which they are not looked for."""
    if not zipfile.is_zipfile(path):
        return _in_xls(path, sheet)
    with zipfile.ZipFile(path) as archive:
        return _in_xlsx(archive, sheet) if "xl/workbook.xml" in archive.namelist() else None


def _in_xls(path: Path, name: str) -> ErrorCells:
    import xlrd

    try:
        with xlrd.open_workbook(path, logfile=io.StringIO(), on_demand=True, ignore_workbook_corruption=True) as book:
            sheet = book.sheet_by_name(name)
    except Exception as error:  # xlrd meets damage with errors of every kind
        raise ValueError(error) from None
    return {
        (row, column): xlrd.error_text_from_code.get(sheet.cell_value(row, column), "#VALUE!")
        for row in range(sheet.nrows)
        for column, type_ in enumerate(sheet.row_types(row))
        if type_ == xlrd.XL_CELL_ERROR
    }


def _in_xlsx(archive: zipfile.ZipFile, name: str) -> ErrorCells:
    content = archive.read(_member_of(archive, name))
    if not re.search(rb"""t=["']e["']""", content):  # parsing every cell again is slow, and seldom needed
        return {}
    found, row = {}, 0
    for _, element in ElementTree.iterparse(io.BytesIO(content)):
        if element.tag.rpartition("}")[2] == "row":
            row, column = int(element.get("r", row + 1)), 0
            for cell in element:
                column = column_number(cell.get("r", "").rstrip("0123456789")) or column + 1
                if cell.get("t") == "e" and (error := cell.findtext("{*}v")):
                    found[row - 1, column - 1] = error
            element.clear()
    return found


def _member_of(archive: zipfile.ZipFile, name: str) -> str:
    """The file of the archive that holds a sheet."""
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    ids = {sheet.get("name"): value for sheet in sheets for key, value in sheet.items() if key.endswith("}id")}
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = {link.get("Id"): link.get("Target", "") for link in links}[ids[name]]
    return target[1:] if target.startswith("/") else f"xl/{target}"
