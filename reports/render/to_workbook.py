"""A paper's tables as a workbook: a sheet each, with numbers at full precision and shown as the paper shows them."""

import datetime
from functools import cache
from pathlib import Path

from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

from fishhouse.reports.document.blocks import SIMULATED, Document, TableBlock, words
from fishhouse.reports.document.cells import Cell, Field
from fishhouse.reports.document.layout import spanning_headers

WIDEST = 70  # characters


def write_workbook(document: Document, path: Path) -> None:
    with path.open("wb") as file, Workbook(file, {"in_memory": True}) as book:
        created = datetime.datetime.combine(document.date, datetime.time())
        book.set_properties({"title": words(document.title), "author": document.authors, "created": created})
        sheets = _Sheets(book, document.simulated)
        sheets.contents(document)
        for table in document.tables:
            sheets.table(table)


class _Sheets:
    """Text is always written with write_string, so that none is ever taken for a formula, a number or a link."""

    def __init__(self, book: Workbook, simulated: bool) -> None:
        self.book = book
        self.simulated = simulated
        self.style = cache(lambda **properties: book.add_format(properties))

    def contents(self, document: Document) -> None:
        sheet, row = self._titled("Contents", words(document.title))
        for place, table in enumerate(document.tables, row):
            sheet.write_url(place, 0, f"internal:'{table.number}'!A1", string=table.number)
            sheet.write_string(place, 1, words(table.caption))
        sheet.set_column(0, 0, 12)

    def table(self, table: TableBlock) -> None:
        sheet, row = self._titled(table.number, f"{table.number}. {words(table.caption)}")
        column = 0
        for group, span in (groups := spanning_headers(table.grid)):
            style = self.style(bold=True, align="center_across", bottom=1 if group else 0)
            sheet.write_string(row, column, group, style)
            for blank in range(column + 1, column + span):
                sheet.write_blank(row, blank, None, style)
            column += span
        row += bool(groups)
        for column, field in enumerate(table.grid):
            self._column(sheet, row, column, field)
        if table.note:
            sheet.write_string(row + len(table.grid[0].cells) + 2, 0, table.note)
        sheet.freeze_panes(row + 1, 0)

    def _titled(self, name: str, title: str) -> tuple[Worksheet, int]:
        """A new sheet, and its first free row."""
        sheet = self.book.add_worksheet(name)
        sheet.write_string(0, 0, title, self.style(bold=True))
        if self.simulated:
            sheet.write_string(1, 0, SIMULATED, self.style(bold=True, font_color="#A02020"))
            sheet.set_header(f"&C{SIMULATED}")
        return sheet, 2

    def _column(self, sheet: Worksheet, top: int, column: int, field: Field) -> None:
        align = "right" if field.numeric else "left"
        sheet.write_string(top, column, field.header, self.style(bold=True, bottom=1, align=align))
        for row, cell in enumerate(field.cells, top + 1):
            if cell.number is None or (field.label and abs(cell.number) >= 1e15):  # Excel keeps 15 digits
                sheet.write_string(row, column, cell.text, self.style(align=align))
            else:
                sheet.write_number(row, column, cell.number, self.style(align=align, num_format=_pattern(field, cell)))
        longest = max(len(text) for text in (field.header, *(cell.text for cell in field.cells)))
        sheet.set_column(column, column, min(longest, WIDEST) + 3)


def _pattern(field: Field, cell: Cell) -> str:
    """Excel's number format for a cell, with its mark."""
    mark = "".join(f"\\{character}" for character in cell.mark)
    if cell.decimals is None:
        return f"0.00E+00{mark}"
    return ("0" if field.label else "#,##0") + ("." + "0" * cell.decimals if cell.decimals else "") + mark
