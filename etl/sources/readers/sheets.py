"""Looks into a sheet for what calamine cannot tell: the cells that show an error, and how far the filled ones reach."""

import io
import posixpath
import re
import zipfile
from dataclasses import dataclass, field
from pathlib import Path
from xml.etree import ElementTree

XLS = b"\xd0\xcf\x11\xe0"
FILLED_CELL = re.compile(rb"""<(?:\w+:)?c (?:[^>]*? )??r=["']([A-Z]{1,3})([0-9]+)["'][^>/]*><(?!/)""")


@dataclass(frozen=True)
class Survey:
    """Rows and columns are numbered from 0."""

    errors: dict[tuple[int, int], str] = field(default_factory=dict)  # what each such cell shows, such as #DIV/0!
    rows: set[int] = field(default_factory=set)  # those with a value
    columns: set[int] = field(default_factory=set)

    @property
    def cells(self) -> int:
        """From A1 to the last row and column, all of which would be held in memory."""
        return (max(self.rows, default=0) + 1) * (max(self.columns, default=0) + 1)

    @property
    def corner(self) -> str:
        letters, left = "", max(self.columns) + 1
        while left:
            left, letter = divmod(left - 1, 26)
            letters = chr(65 + letter) + letters
        return f"{letters}{max(self.rows) + 1}"


def is_xls(path: Path) -> bool:
    """By its first bytes. One with an embedded object can also pass for a zip."""
    with path.open("rb") as opened:
        return opened.read(len(XLS)) == XLS


def main_part(archive: zipfile.ZipFile) -> str | None:
    """The member that lists the sheets of an xlsx or xlsb workbook. Some programs keep it outside the folder xl."""
    linked = _links(archive, "").values() if "_rels/.rels" in archive.namelist() else []
    names = [*(name for name in linked if "workbook" in name.lower()), "xl/workbook.xml", "xl/workbook.bin"]
    return next((name for name in names if name in archive.namelist()), None)


def survey(path: Path, sheet: str) -> Survey | None:
    """None for xlsb and ods, which are not looked into."""
    if is_xls(path):
        return _of_xls(path, sheet)
    with zipfile.ZipFile(path) as archive:
        if not (main := main_part(archive)) or not main.endswith(".xml"):
            return None
        sheets = ElementTree.fromstring(archive.read(main)).iterfind(".//{*}sheet")
        ids = {found.get("name"): value for found in sheets for key, value in found.items() if key.endswith("}id")}
        return _of_xlsx(archive.read(_links(archive, main)[ids[sheet]]))


def _of_xls(path: Path, name: str) -> Survey:
    import xlrd

    options = {"on_demand": True, "ragged_rows": True, "ignore_workbook_corruption": True}
    try:
        with xlrd.open_workbook(path, logfile=io.StringIO(), **options) as book:
            sheet = book.sheet_by_name(name)
    except Exception as error:  # xlrd meets damage with errors of every kind
        raise ValueError(error) from None
    found = Survey()
    for row in range(sheet.nrows):
        for column, type_ in enumerate(sheet.row_types(row)):
            if type_ != xlrd.XL_CELL_EMPTY:
                found.rows.add(row)
                found.columns.add(column)
            if type_ == xlrd.XL_CELL_ERROR:
                found.errors[row, column] = xlrd.error_text_from_code.get(sheet.cell_value(row, column), "#VALUE!")
    return found


def _of_xlsx(content: bytes) -> Survey:
    letters, numbers = set(), set()
    for cell in FILLED_CELL.finditer(content):
        letters.add(cell[1])
        numbers.add(cell[2])
    found = Survey({}, {int(number) - 1 for number in numbers}, {_column_number(name.decode()) - 1 for name in letters})
    if re.search(rb"""t=["']e["']""", content):  # parsing every cell is slow, and seldom needed
        row = 0
        for _, element in ElementTree.iterparse(io.BytesIO(content)):
            if element.tag.rpartition("}")[2] == "row":
                row, column = int(element.get("r", row + 1)), 0
                for child in element:
                    column = _column_number(child.get("r", "").rstrip("0123456789")) or column + 1
                    if child.get("t") == "e" and (error := child.findtext("{*}v")):
                        found.errors[row - 1, column - 1] = error
                element.clear()
    return found


def _column_number(letters: str) -> int:
    """A is 1 and AA is 27."""
    return sum((ord(letter) - 64) * 26**n for n, letter in enumerate(reversed(letters)))


def _links(archive: zipfile.ZipFile, member: str) -> dict[str | None, str]:
    """The members that one refers to, by the id of each link. The archive itself is the member without a name."""
    folder, name = posixpath.split(member)
    links = ElementTree.fromstring(archive.read(posixpath.join(folder, "_rels", f"{name}.rels")))
    return {
        link.get("Id"): posixpath.normpath(posixpath.join("/", folder, link.get("Target", ""))).lstrip("/")
        for link in links
    }
