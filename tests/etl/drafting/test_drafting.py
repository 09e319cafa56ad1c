"""Drafts of a project file's sources."""

import tomllib

from fishhouse.etl.drafting.sources import draft_sources
from tests.etl.sources.loading import load


def drafted(folder, files):
    for name, content in files.items():
        (folder / name).write_text(content, encoding="utf-8")
    text = draft_sources([folder / name for name in files], folder)
    return text, tomllib.loads(text)["sources"]


def test_files_with_the_same_headers_make_one_source_that_loads(tmp_path):
    files = {"lengths_2019.csv": "YR,Length (cm),WGT\n2019,30,1\n", "lengths_2020.csv": "wgt;yr;length_cm\n2;2020;40\n"}
    text, sources = drafted(tmp_path, files)
    assert load(tmp_path, **sources["lengths"]).rows("year, length_mm") == [(2019, 300), (2020, 400)]
    assert "CONFIRM that WGT is in kg" in text


def test_a_logbook_with_its_catch_makes_two_sources(tmp_path):
    content = "VESSEL,TRIPNO,DATE,HRS,COMMON,KEPT\nA,1,2019-03-04,4,cod,2\nA,1,2019-03-04,4,hake,3\n"
    _, sources = drafted(tmp_path, {"log.csv": content})
    assert load(tmp_path, **sources["trips"]).rows("trip_id, year, hours") == [("A|1", 2019, 4)]
    assert load(tmp_path, **sources["trip_catch"]).rows("species, kept_n") == [("cod", 2), ("hake", 3)]


def test_odd_names_and_unreadable_files_still_give_valid_toml(tmp_path):
    text, sources = drafted(tmp_path, {'2019 "é".csv': 'a,"b\nkind = 1"\n1,2\n', "report.pdf": "%PDF-1.7"})
    assert sources == {
        "table": {"kind": "table", "files": '2019 "é".csv'},
        "report": {"kind": "table", "files": "report.pdf"},
    }
    assert "it is a PDF" in text


def test_stations_and_their_catch_are_tows_but_fish_with_a_station_are_fish(tmp_path):
    files = {
        "stations.csv": "STATION,TOWDATE,STRATUM,DEPTH_FM\n101,2022-09-14 08:10,01,18\n",
        "catch.csv": "STATION,COMMON_NAME,POUNDS\n101,SCUP,100\n",
        "sizes.csv": "STATION,YEAR,COMMON_NAME,LENGTH_CM\n101,2022,SCUP,21\n",
    }
    _, sources = drafted(tmp_path, files)
    assert [source["kind"] for source in sources.values()] == ["tows", "tow_catch", "fish"]
    assert load(tmp_path, **sources["catch"]).rows("tow_id, round(weight_kg, 2)") == [("101", 45.36)]
