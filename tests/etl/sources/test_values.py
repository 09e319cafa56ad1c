"""Numbers, dates, ids and labels."""

import datetime

import pytest

from fishhouse.common.errors import ProjectError
from fishhouse.common.quoting import text
from fishhouse.etl.kinds import canonical_code, code_sql
from fishhouse.etl.warehouse.file import connect
from tests.etl.sources.loading import load, refusal


def table(header, values, delimiter=","):
    """Tows or trips, numbered from 1, with one column of interest."""
    rows = [["tow_id", "trip_id", "year", "stratum", header], *([n, n, 2019, 1, v] for n, v in enumerate(values, 1))]
    return "".join(delimiter.join(f'"{cell}"' for cell in row) + "\n" for row in rows)


@pytest.mark.parametrize(
    ("delimiter", "values", "numbers"),
    [
        (",", ["1,234", "12"], [1234, 12]),
        (",", ["1.234", "1,234,567.5", "\u22122", "1e-3", ".5"], [1.234, 1234567.5, -2, 0.001, 0.5]),
        (",", ["4,5", "2"], [4.5, 2]),
        (";", ["1,234", "0,125"], [1.234, 0.125]),
        (";", ["1.234", "2,5", "1.234,5"], [1234, 2.5, 1234.5]),
        (";", ["1.234", "2.5"], [1.234, 2.5]),
        ("\t", ["1,234", "2.5"], [1234, 2.5]),
    ],
)
def test_the_decimal_mark_is_told_from_the_file(tmp_path, delimiter, values, numbers):
    assert load(tmp_path, table("hours", values, delimiter), "trips").column("hours") == numbers


@pytest.mark.parametrize(
    ("delimiter", "values"), [(";", ["1,234"]), (";", ["1.234"]), ("\t", ["1,234"]), (",", ["1,234", "2,345", "3,45"])]
)
def test_a_mark_that_could_be_either_is_not_guessed(tmp_path, delimiter, values):
    message = refusal(tmp_path, table("hours", values, delimiter), "trips")
    assert f'line 2, column hours: "{values[0]}" could have decimals or thousands' in message
    read = load(tmp_path, table("hours", values[:1], delimiter), "trips", decimal=values[0][1])
    assert read.column("hours") == [1.234]


def test_an_unused_column_can_settle_the_mark(tmp_path):
    assert load(tmp_path, "trip_id;year;hours;x\n1;2019;1,234;0,5\n", "trips").column("hours") == [1.234]


def test_each_file_has_its_own_mark_and_order_of_dates(tmp_path):
    files = {
        "a.csv": 'trip_id,date,hours\n1,03/04/2019,"1,250"\n2,03/14/2019,2.5\n',
        "b.csv": "trip_id;date;hours\n3;03/04/2019;1,250\n4;14/03/2019;2,5\n",
    }
    assert load(tmp_path, files, "trips").rows("trip_id, month, hours")[::2] == [("1", 3, 1250), ("3", 4, 1.25)]


@pytest.mark.parametrize("value", ["12o", "4,5", "1_000", "0x10", "inf", "1e999", "1 2", "1.2.3", "-", "<5", "#DIV/0!"])
def test_what_is_not_a_number_is_refused(tmp_path, value):
    message = refusal(tmp_path, table("hours", ["1.5", "2.5", value]), "trips")
    assert f'a.csv, line 4, column hours: "{value}" is not a number' in message


def test_missing_is_never_zero(tmp_path):
    values = ["", "NA", ".", " ", "NaN", "-99", "-99.00", "UNK", "0"]
    assert load(tmp_path, table("hours", values), "trips", na=[-99, "UNK"]).column("hours") == [None] * 8 + [0]


def test_years_are_whole_and_months_may_have_names(tmp_path):
    assert load(tmp_path, table("month", ["04", "5.0", "Sept", "JUNE"]), "trips").column("month") == [4, 5, 9, 6]
    assert '"2019.5" is not a whole number' in refusal(tmp_path, "trip_id,year\n1,2019.5\n", "trips")


def test_observed_is_true_or_false(tmp_path):
    content = "trip_id,year,kept_lb,discarded_lb,observed\n1,2019,1,1,Y\n2,2019,1,1,0\n3,2019,1,1,\n"
    assert load(tmp_path, content, "observer_hauls").column("observed") == [True, False, None]
    assert '"2" is neither true nor false' in refusal(tmp_path, content + "4,2019,1,1,2\n", "observer_hauls")


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("1963-11-14 19:14:00", "1963-11-14 19:14"),
        ("1963-11-14T19:14:00-05:00", "1963-11-14 19:14"),
        ("1963-11-14 7:14 PM", "1963-11-14 19:14"),
        ("1963/11/14", "1963-11-14"),
        ("19631114", "1963-11-14"),
        ("11/14/1963 12:14:05 am", "1963-11-14 00:14:05"),
        ("11/14/63 19:14", "1963-11-14 19:14"),
        ("1/14/03", "2003-01-14"),
        ("14/11/1963", "1963-11-14"),
        ("04.11.1963", "1963-11-04"),
        ("14NOV1963:19:14:00", "1963-11-14 19:14"),
        ("04NOV63", "1963-11-04"),
        ("14-NOV-63", "1963-11-14"),
        ("14-Nov-03 07.14.00.000000000 PM", "2003-11-14 19:14"),
        ("November 4, 1963", "1963-11-04"),
    ],
)
def test_dates_as_agencies_write_them(tmp_path, written, meant):
    loaded = load(tmp_path, table("towed_at", [written, "2001-02-03", ""]), "tows")
    assert loaded.column("towed_at") == [datetime.datetime.fromisoformat(meant), datetime.datetime(2001, 2, 3), None]


def test_an_ambiguous_date_is_settled_by_the_setting_or_the_other_files(tmp_path):
    content = "trip_id,date\n1,01/01/2019\n2,03/04/2019\n"
    assert 'line 3, column date: "03/04/2019" is ambiguous' in refusal(tmp_path, content, "trips")
    assert load(tmp_path, content, "trips", date_format="%d/%m/%Y").column("month") == [1, 4]
    assert load(tmp_path, {"a": content, "b": "trip_id,date\n3,03/14/2020\n"}, "trips").column("month") == [1, 3, 3]
    assert "date_format" in refusal(tmp_path, content, "trips", ProjectError, date_format="%Y %Q")


@pytest.mark.parametrize("value", ["2019-02-30", "epoch", "2019", "14/03/2019", "19-04-18", "0019-03-04"])
def test_what_is_not_a_date_is_refused(tmp_path, value):
    message = refusal(tmp_path, table("date", ["03/14/2019", "03/15/2019", value]), "trips")
    assert f'line 4, column date: "{value}" is not a date.' in message


@pytest.mark.parametrize("kind", ["trips", "table"])
def test_ids_that_a_spreadsheet_rounded_are_refused(tmp_path, kind):
    message = refusal(tmp_path, "trip_id,year\n12E4,2019\n1.23E+15,2019\n", kind)
    assert 'line 3, column trip_id: "1.23E+15" is an id that a spreadsheet has rounded' in message
    assert "line 2" not in message


def test_ids_are_as_written_and_codes_lose_their_zeros(tmp_path):
    loaded = load(tmp_path, "tow_id,year,stratum\n00417448063279301234,2019,01010\n007,2019,0\n7,2019,01A\n", "tows")
    assert loaded.rows("tow_id, stratum") == [("00417448063279301234", "1010"), ("007", "0"), ("7", "01A")]


def test_parts_of_a_key_cannot_run_together(tmp_path):
    content = "a,b,year\n1,23,2019\n12,3,2019\nx|y,z,2019\nx,y|z,2019\n4,,2019\n"
    ids = load(tmp_path, content, "trips", columns={"trip_id": ["a", "b"]}).column("trip_id")
    assert (ids[:2], len(set(ids)), ids[4]) == (["1|23", "12|3"], 5, None)


@pytest.mark.parametrize(("code", "meant"), [(" 01010", "1010"), ("000", "0"), ("10.0", "10"), ("01.5", "01.5")])
def test_python_and_sql_agree_on_codes(code, meant):
    assert canonical_code(code) == connect().execute(f"SELECT {code_sql(text(code))}").fetchone()[0] == meant


def test_other_columns_are_numbers_only_if_every_value_is_one(tmp_path):
    content = 'N,Mean Wt.,Big,Port,Permit ID,Long,Slip,Void\n04,1.5,"1,200",A,01,12345678901234567891,1,\n'
    loaded = load(tmp_path, content + "5,NA,3,7,02,1,2,\n6,2,4,B,03,2,3o,\n")
    numbers = {"n": "BIGINT", "mean_wt": "DOUBLE", "big": "BIGINT", "void": "DOUBLE"}
    assert loaded.types == numbers | dict.fromkeys(["port", "permit_id", "long", "slip"], "VARCHAR")
    assert loaded.rows()[0] == (4, 1.5, 1200, "A", "01", "12345678901234567891", "1", None)
    assert 'The first is "3o" in a.csv, line 4' in loaded.warnings


def test_labels_that_differ_in_case_or_spacing_are_unified_or_pointed_out(tmp_path):
    content = table("vessel", ["Sea Hawk", "SEA  HAWK", " Sea\u00a0Hawk", "Ana"])
    loaded = load(tmp_path, content, "trips")
    assert loaded.column("vessel") == ["Sea Hawk"] * 3 + ["Ana"]
    assert '"Sea Hawk" / "SEA  HAWK"' in loaded.warnings
    assert "Hawk" not in loaded.sql("SELECT public_message FROM meta.warnings")[0][0]
    assert "kept apart" in load(tmp_path, content).warnings
    assert load(tmp_path, content, "trips", where="vessel <> 'SEA  HAWK'").column("trip_id") == ["1", "3", "4"]


@pytest.mark.parametrize(
    ("header", "value", "said"),
    [
        ("latitude", "291", "latitude is outside the plausible range of -90 to 90. The first is 291 in a.csv"),
        ("month", "13", "month is outside"),
        ("date", "2999-01-01", "date of the trip is in the future"),
    ],
)
def test_implausible_values_are_kept_and_pointed_out(tmp_path, header, value, said):
    loaded = load(tmp_path, table(header, [value]), "trips")
    assert said in loaded.warnings
    assert loaded.column(header) != [None]
    assert value not in loaded.sql("SELECT public_message FROM meta.warnings")[0][0]


@pytest.mark.parametrize(
    ("values", "keys", "warned"),
    [
        ("250 1.500", {}, True),
        ("250 12.000", {}, True),
        ("250 1.500", {"decimal": "."}, False),
        ("250 1.500 0.125", {}, False),
        ("0 1.500 2.250", {}, False),
    ],
)
def test_points_that_may_mark_thousands_are_pointed_out(tmp_path, values, keys, warned):
    content = "year,weight_kg\n" + "".join(f"2019,{value}\n" for value in values.split())
    files = {"a.csv": content, "b.csv": "year,weight_kg\n2018,2.5\n"}
    assert ("of a.csv were read as decimal points" in load(tmp_path, files, "landings", **keys).warnings) == warned


@pytest.mark.parametrize(
    ("header", "units", "warned"),
    [("POUNDS", {}, True), ("Catch (mt)", {}, True), ("POUNDS", {"weight_kg": "kg"}, False), ("LANDING", {}, False)],
)
def test_a_header_in_another_unit_is_pointed_out(tmp_path, header, units, warned):
    loaded = load(tmp_path, f"year,{header}\n2019,5\n", "landings", columns={"weight_kg": header}, units=units)
    assert ("was read as kg, although its header says" in loaded.warnings) == warned


@pytest.mark.parametrize("row", ["#REF!,cod", "1,#VALUE!"])
def test_a_spreadsheets_error_is_no_id_or_label(tmp_path, row):
    assert "is a spreadsheet's error" in refusal(tmp_path, f"tow_id,species\n#1,cod\n{row}\n", "tow_catch")
