"""Workbooks, Parquet, SAS and archives."""

import datetime
import gzip
import io
import random
import zipfile
from contextlib import suppress
from pathlib import Path

import duckdb
import pandas as pd
import pyreadstat
import pytest
import xlsxwriter

from fishhouse.common.errors import DataError
from tests.etl.sources.loading import load, refusal

SAVED = Path(__file__).with_name("files")
HEADER = ["trip_id", "date", "vessel", "hours"]
ROWS = [("7", datetime.date(2019, 3, 4), "Señora", 4.125), ("123456789012345", datetime.date(2020, 1, 2), "Ana", None)]
CSV = "trip_id,date,vessel,hours\n7,2019-03-04,Señora,4.125\n123456789012345,2020-01-02,Ana,\n".encode()
TYPED = [[float(trip), *rest] for trip, *rest in ROWS]


def workbook(**sheets):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"default_date_format": "m/d/yy"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for n, row in enumerate(rows):
                sheet.write_row(n, 1, row)
    return out.getvalue()


def zipped(members):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return out.getvalue()


@pytest.fixture(scope="module")
def formats(tmp_path_factory):
    """The same two trips in each format. Those in files/ were written with xlwt and ReadStat."""
    folder, frame = tmp_path_factory.mktemp("formats"), pd.DataFrame(TYPED, columns=HEADER)
    duckdb.from_df(frame).write_parquet(str(folder / "parquet"))
    pyreadstat.write_xport(frame, str(folder / "xpt"))
    made = {name: (folder / name).read_bytes() for name in ("parquet", "xpt")}
    saved = {path.suffixes[0][1:]: gzip.decompress(path.read_bytes()) for path in SAVED.glob("trips.*")}
    return (
        {"csv": CSV, "xlsx": workbook(About=[["Trips of 2019"]], Data=[["Title"], [], HEADER, *TYPED])} | made | saved
    )


@pytest.mark.parametrize("pack", [bytes, gzip.compress, lambda data: zipped({"x/t": data, "README.txt": "Hello"})])
@pytest.mark.parametrize("name", ["csv", "xlsx", "xls", "parquet", "xpt", "sas7bdat"])
def test_every_format_gives_the_same_rows_packed_or_not(tmp_path, formats, name, pack):
    loaded = load(tmp_path, {"it's [1] *.dat": pack(formats[name])}, "trips")
    assert loaded.rows("trip_id, date, vessel, hours") == sorted(ROWS)
    assert loaded.sql("SELECT file, rows FROM meta.files") == [("it's [1] *.dat", 2)]


@pytest.mark.parametrize("name", ["xlsx", "xls", "parquet", "xpt", "sas7bdat"])
def test_the_same_data_in_two_formats_is_refused(tmp_path, formats, name):
    assert "b holds the same data as a" in refusal(tmp_path, {"a": CSV, "b": formats[name]}, "trips")


@pytest.mark.parametrize("name", ["xlsx", "xls", "parquet", "xpt", "sas7bdat", "zip", "gz"])
def test_a_damaged_file_never_gives_a_traceback(tmp_path, formats, name):
    whole = (formats | {"zip": zipped({"a.csv": CSV}), "gz": gzip.compress(CSV)})[name]
    assert "a.csv" in refusal(tmp_path, whole[: len(whole) // 2], "trips")
    draw = random.Random(1)
    for _ in range(4):
        at = draw.randrange(8, len(whole))
        with suppress(DataError):
            load(tmp_path, whole[:at] + draw.randbytes(8) + whole[at + 8 :], "trips")


def test_a_fault_in_a_sheet_is_placed_by_its_row(tmp_path):
    book = workbook(
        Data=[[], ["Title"], [*HEADER, "remark"], [1, "2019-01-01", "A", 2, "a\nb"], [2, "2019-01-01", "B", "4h"]]
    )
    assert 'a.xlsx, row 5, column hours: "4h"' in refusal(tmp_path, {"a.xlsx": book}, "trips")


def test_an_id_too_long_for_a_spreadsheet_is_refused(tmp_path):
    book = workbook(Data=[["trip_id", "year"], [1000919910413000, 2019]])
    assert "a spreadsheet has rounded" in refusal(tmp_path, book, "trips")


def test_of_two_sheets_that_fit_one_must_be_named(tmp_path):
    book = workbook(Old=[HEADER, TYPED[0]], New=[HEADER, TYPED[1]])
    assert '"Old" and "New". Name one with sheet' in refusal(tmp_path, book, "trips")
    assert load(tmp_path, book, "trips", sheet="new").column("year") == [2020]
    assert load(tmp_path, book, "trips", sheet=1).column("year") == [2019]
    assert 'Did you mean "New"?' in refusal(tmp_path, book, "trips", sheet="Neww")


@pytest.mark.parametrize("name", ["xlsx", "parquet"])
def test_a_decimal_comma_does_not_change_typed_numbers(tmp_path, formats, name):
    assert load(tmp_path, formats[name], "trips", decimal=",").column("hours") == [4.125, None]


def test_members_of_a_zip_are_files_and_can_be_chosen(tmp_path):
    members = {"t1.csv": "a,b\n1,2\n", "t2.csv": "B,A\n4,3\n", "other.csv": "c,d\n5,6\n", "__MACOSX/._t1.csv": "\0"}
    loaded = load(tmp_path, {"all.zip": zipped(members)}, files="all.zip/t*.csv")
    assert loaded.sql("FROM raw.s") == [("1", "2", "all.zip/t1.csv", 2), ("3", "4", "all.zip/t2.csv", 2)]
    assert 'Did you mean "other.csv"' in refusal(tmp_path, files="all.zip/others.csv")


@pytest.mark.parametrize("pack", [gzip.compress, lambda data: zipped({"a.csv": data})])
def test_unpacking_stops_at_the_limit(tmp_path, monkeypatch, pack):
    monkeypatch.setattr("fishhouse.etl.sources.readers.archives.SMALL_UNPACKED_BYTES", 1_000_000)
    assert "unpacks to more than" in refusal(tmp_path, pack(bytes(5_000_000)))


@pytest.mark.parametrize("cell", ["XFD1048576", "CM1048576", "C1048576"])
def test_a_sheet_with_a_stray_far_cell_is_refused_before_it_fills_memory(tmp_path, cell):
    out, near = io.BytesIO(), cell.replace("1048576", "99")
    with xlsxwriter.Workbook(out) as book:
        for name in ("stray", "painted"):
            book.add_worksheet(name).write_column("A1", ["year", 2019])
        book.get_worksheet_by_name("stray").write(near, 1)
        book.get_worksheet_by_name("painted").write_blank(near, None, book.add_format({"bold": True}))
    with zipfile.ZipFile(out) as archive:  # XlsxWriter would take seconds to pass over a million empty rows
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    for name in ("xl/worksheets/sheet1.xml", "xl/worksheets/sheet2.xml"):
        parts[name] = parts[name].replace(near, cell).replace('<row r="99"', '<row r="1048576"')
    assert f'sheet "stray" reaches cell {cell}' in refusal(tmp_path, zipped(parts))
    assert load(tmp_path, zipped(parts), sheet="painted").column("year") == [2019]


def test_workbooks_as_report_writers_pack_them(tmp_path, formats):
    with zipfile.ZipFile(io.BytesIO(formats["xlsx"])) as archive:
        moved = {name.removeprefix("xl/"): archive.read(name).replace(b'"xl/', b'"') for name in archive.namelist()}
    unmatched = (
        formats["xlsx"][:10] + b"\x01\x02" + formats["xlsx"][12:]
    )  # a time that the zip's directory does not have
    for content in (zipped(moved), unmatched):
        assert load(tmp_path, content, "trips").rows("trip_id, date, vessel, hours") == sorted(ROWS)


def test_decimal_commas_typed_as_text_in_a_workbook(tmp_path):
    rows = [["year", "weight_kg"], [2019, "1,5"], [2020, "2,250"], [2021, 3]]
    assert load(tmp_path, workbook(Data=rows), "landings").column("weight_kg") == [1.5, 2.25, 3]
    mixed = workbook(Data=[*rows, [2022, 4.125]])
    assert "has a decimal comma" in refusal(tmp_path, mixed, "landings")
    assert load(tmp_path, mixed, "landings", decimal=",").column("weight_kg") == [1.5, 2.25, 3, 4.125]


def test_an_error_cell_of_a_workbook_is_not_a_blank(tmp_path):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out) as book:
        book.add_worksheet("notes").write(0, 0, "Nothing here")
        sheet = book.add_worksheet("R&D")
        for n, row in enumerate([["year", "weight_kg"], [2019, 5], [2020], [2021]]):
            sheet.write_row(n + 1, 26, row)
        sheet.write_formula(3, 27, "=1/0", None, "#DIV/0!")
        sheet.write_formula(4, 27, "=NA()", None, "#N/A")
    xls = gzip.decompress((SAVED / "errors.xls.gz").read_bytes())
    for content in (out.getvalue(), xls, xls + zipped({"theme.xml": "<theme/>"}).ljust(512, b"\0")):
        message = refusal(tmp_path, {"a.book": content}, "landings")
        assert 'a.book, row 4, column weight_kg: "#DIV/0!" is not a number' in message and "#N/A" not in message
        assert load(tmp_path, {"a.book": content}, "landings", na=["#DIV/0!"]).column("weight_kg") == [5, None, None]


def test_a_workbook_whose_error_cells_cannot_be_found_says_so(tmp_path):
    rows = "".join(
        f'<table:table-row><table:table-cell office:value-type="string"><text:p>{cell}</text:p></table:table-cell>'
        "</table:table-row>"
        for cell in ("year", "2019")
    )
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr("META-INF/manifest.xml", "<manifest/>")
        book.writestr("content.xml", f'<sheets><table:table table:name="data">{rows}</table:table></sheets>')
    loaded = load(tmp_path, {"a.ods": out.getvalue()})
    assert loaded.column("year") == [2019]
    assert "Any cell of a.ods that shows an error, such as #DIV/0!, is read as missing" in loaded.warnings
