"""Files that are not one plain table: a column per species, several record types, a row of units."""

import pytest

from fishhouse.etl.sources.source import Source
from tests.etl.sources.loading import load, refusal

WIDE = "tow_id,depth,COD_N,COD_LB,HAKE_N,HAKE (lb),073_N\n1,20,2,10,0,0,1\n2,30,,20,4,1,0\n"
EXCHANGE = """RecordType,Ship,HaulNo,Year,Stratum,Depth
HH,A,1,2019,N,40
HH,A,2,2019,N,-9
RecordType,Ship,HaulNo,Year,SpecCode,LngtClass,HLNoAtLngt
HL,A,1,2019,126436,31,2
HL,A,1,2019,126436,32,1
RecordType,Ship,HaulNo,Year,Stratum,Depth
HH,B,1,2020,S,55
"""
HAULS = {"record_type": "HH", "columns": {"tow_id": ["Ship", "HaulNo"], "depth_m": "Depth"}, "na": [-9]}


def test_a_column_per_species_becomes_rows(tmp_path):
    spread = {"number": "*_N", "weight_kg": "*_lb"}
    loaded = load(tmp_path, WIDE, "tow_catch", species_columns=spread, units={"weight_kg": "lb"})
    assert loaded.rows("tow_id, species, number, round(weight_kg, 2)") == [
        ("1", "73", 1, None),
        ("1", "COD", 2, 4.54),
        ("1", "HAKE", 0, 0),
        ("2", "73", 0, None),
        ("2", "COD", None, 9.07),
        ("2", "HAKE", 4, 0.45),
    ]
    assert not loaded.findings


def test_a_star_alone_takes_the_headers_that_have_no_other_use(tmp_path):
    files = {"a": "trip_id,port,gag,scamp\n1,X,2,0\n", "b": "trip_id,port,gag,hind\n2,Y,0,3\n"}
    loaded = load(tmp_path, files, "trip_catch", species_columns={"kept_n": "*"}, extra="port", where="kept_n > 0")
    assert loaded.rows("trip_id, species, kept_n, port") == [("1", "gag", 2, "X"), ("2", "hind", 3, "Y")]
    table = load(tmp_path, files["a"], species_columns={"number": ["gag", "scamp"]})
    assert table.rows() == [("1", "X", "gag", 2), ("1", "X", "scamp", 0)]


def test_blanks_without_zeros_are_pointed_out(tmp_path):
    content, keys = "tow_id,cod,hake\n1,2,\n2,,3\n", {"species_columns": {"number": "*"}}
    assert load(tmp_path, content, "tow_catch", **keys).findings == {"blank_species_cells": "serious"}
    filled = load(tmp_path, content, "tow_catch", derive={"number": "coalesce(number, 0)"}, **keys)
    assert filled.column("number") == [2, 0, 0, 3] and not filled.findings


def test_faults_of_species_columns(tmp_path):
    keys = {"species_columns": {"number": "*_N"}}
    assert 'line 3, column HAKE_N: "4x"' in refusal(tmp_path, WIDE.replace(",4,", ",4x,"), "tow_catch", **keys)
    loaded = load(tmp_path, WIDE.replace(",4,", ",4x,"), "tow_catch", on_error="set_aside", **keys)
    assert loaded.sql("SELECT record_id, species FROM meta.rejected") == [("2", None)]
    assert 'Did you mean "COD_N"' in refusal(tmp_path, WIDE, "tow_catch", species_columns={"number": "COD_NN"})
    with pytest.raises(ValueError, match="has no species"):
        Source(kind="tows", files="a", **keys)


@pytest.mark.parametrize("saved", [str, lambda text: text.replace(",", ";").replace("\n", "\r\n")])
def test_each_record_type_is_a_source(tmp_path, saved):
    hauls = load(tmp_path, saved(EXCHANGE), "tows", **HAULS)
    assert hauls.rows("tow_id, depth_m") == [("A|1", 40), ("A|2", None), ("B|1", 55)] and not hauls.findings
    assert hauls.sql("SELECT _line FROM raw.s") == [(2,), (3,), (8,)]
    assert load(tmp_path, saved(EXCHANGE), record_type="hl").rows("lngtclass, hlnoatlngt") == [(31, 2), (32, 1)]


@pytest.mark.parametrize(
    ("content", "keys", "said"),
    [
        (EXCHANGE, {}, "several types (HH and HL)"),
        (EXCHANGE, {"record_type": "CA"}, 'no records of type "CA"'),
        (EXCHANGE + "HH,B,2\n", HAULS, "line 9"),
        (EXCHANGE + "RecordType,Ship\nHH,C\n", HAULS, "line 9: these HH records have other columns"),
        (EXCHANGE.replace("HH,A,2", "HH.,A,2"), HAULS, 'line 3: a record of type "HH."'),
        ("HH,A,1\nHL,A,1,5\n", HAULS, "have no header"),
    ],
)
def test_faults_of_record_types(tmp_path, content, keys, said):
    assert said in refusal(tmp_path, content, "tows", **keys)


def test_a_row_of_units_is_no_row_and_is_believed(tmp_path):
    content = "tow_id,stratum,time,latitude,depth\n,,UTC,degrees_north,{}\n1,A,2019-03-14T10:00:00Z,41.5,30\n"
    keys = {"columns": {"towed_at": "time", "depth_m": "depth"}}
    loaded = load(tmp_path, content.format("m"), "tows", **keys)
    assert loaded.rows("year, latitude") == [(2019, 41.5)] and not loaded.findings
    assert loaded.sql("SELECT _line FROM raw.s") == [(3,)]
    assert load(tmp_path, content.format("m")).types["time"] == "TIMESTAMP"
    assert "its header says fm" in load(tmp_path, content.format("(fathoms)"), "tows", **keys).warnings


@pytest.mark.parametrize("first", ["M,", "M,-", "M,NA", "m,unknown"])
def test_a_first_row_without_numbers_is_still_a_row(tmp_path, first):
    assert len(load(tmp_path, f"sex,age\n{first}\nF,3\nM,4\n").rows()) == 3
