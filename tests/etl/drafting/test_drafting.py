"""Drafts of a project's sources, from small files of many shapes. No analysis is run here."""

import io
import tomllib

import pytest
import xlsxwriter

from fishhouse.common.errors import DataError
from fishhouse.etl.drafting.project import draft_project
from tests.etl.sources.loading import load


class Drafted:
    def __init__(self, folder, files, try_analysis=lambda *_: None):
        for name, content in files.items():
            (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        self.folder, self.text = folder, draft_project([folder / name for name in files], folder, set(), try_analysis)
        tables = tomllib.loads(self.text)
        self.sources, self.analyses = tables.get("sources", {}), tables.get("analyses", {})

    def rows(self, name, columns):
        return load(self.folder, **self.sources[name]).rows(columns)


def test_files_of_one_shape_make_one_source_with_a_pattern_for_next_year(tmp_path):
    files = {
        "lengths_2019.csv": "YR,Length (cm),WGT\n2019,30,270\n",
        "lengths_2020.csv": "wgt;yr;length_cm\n640;2020;40\n",
    }
    draft = Drafted(tmp_path, files)
    assert draft.sources["lengths"]["files"] == "lengths_*.csv"
    assert draft.rows("lengths", "year, length_mm, weight_kg") == [(2019, 300, 0.27), (2020, 400, 0.64)]
    assert 'units.weight_kg = "g"  # GUESS: from the size of its values' in draft.text


@pytest.mark.parametrize(("length", "weight"), [(50, 1.3), (500, 1300), (500, 1.3), (50, 1300), (19.685, 2.866)])
def test_a_fish_is_the_same_size_in_any_units(tmp_path, length, weight):
    draft = Drafted(tmp_path, {"fish.csv": f"year,length,weight\n2019,{length},{weight}\n"})
    assert draft.rows("fish", "round(length_mm), round(weight_kg, 2)") == [(500, 1.3)]


def test_a_logbook_with_its_catch_makes_two_sources(tmp_path):
    rows = ["1,A,3/4/2019,4,cod,2", "2,A,3/4/2019,4,hake,3", "3,A,3/5/2019,6,cod,-99", "4,B,3/4/2019,5,cod,1"]
    draft = Drafted(tmp_path, {"log.csv": "\n".join(["record_no,BOAT,LANDED,HRS,COMMON,KEPT", *rows])})
    assert len(draft.rows("trips", "trip_id")) == 3
    assert draft.rows("trip_catch", "species, kept_n") == [("cod", 1), ("cod", 2), ("cod", None), ("hake", 3)]
    assert draft.analyses["cpue_index"]["effort"] == "hours"


def test_the_id_that_joins_two_files_is_found_by_trying_it(tmp_path):
    files = {
        "stations.csv": "STATION,OPCODE,TOWDATE,STRATUM,DEPTH_FM\n1,0071,2022-09-14,01,18\n1,0072,2023-09-14,01,20\n",
        "catch.csv": "REF,COMMON_NAME,POUNDS\n71,SCUP,100\n71,COD,1\n72,SCUP,1\n72,SCUP,2\n",
        "sizes.csv": "OPCODE,YEAR,COMMON_NAME,LENGTH_CM\n0071,2022,SCUP,21\n",
        "strata.csv": "STRATUM,AREA_NM2\n1,100\n",
    }
    draft = Drafted(tmp_path, files)
    assert [source["kind"] for source in draft.sources.values()] == ["tows", "tow_catch", "fish", "strata"]
    assert draft.rows("stations", "tow_id, round(depth_m)") == [("71", 33), ("72", 37)]
    assert draft.rows("catch", "tow_id, round(weight_kg, 2)") == [("71", 0.45), ("71", 45.36), ("72", 1.36)]
    assert draft.rows("sizes", "tow_id") == [("71",)]
    assert draft.analyses["survey_index"]["species"] == "SCUP"


@pytest.mark.parametrize(
    ("headers", "expected"),
    [
        ("Red Drum,Spot,Pinfish", {"number": ["Red Drum", "Spot", "Pinfish"]}),
        ("GADUMOR,MELAAEG,PLEUPLA", {"number": ["GADUMOR", "MELAAEG", "PLEUPLA"]}),
        ("cod_n,cod_kg,hake_n", {"number": ["*_n"], "weight_kg": ["*_kg"]}),
    ],
)
def test_a_column_per_species(tmp_path, headers, expected):
    content = f"set,year,lat,salinity,{headers}\n1,2019,30.5,31,0,2,0\n2,2019,30.6,33,4,0,0\n1,2020,30.7,30,0,0,7\n"
    draft = Drafted(tmp_path, {"seine.csv": content})
    assert draft.sources["tow_catch"]["species_columns"] == expected
    assert draft.rows("tows", "tow_id") == [("2019|1",), ("2019|2",), ("2020|1",)]


def test_no_index_is_drafted_from_only_the_tows_that_caught_the_species(tmp_path):
    rows = "".join(f"{n},{2000 + n % 3},A,{n}\n" for n in range(1, 50))
    draft = Drafted(tmp_path, {"cod.csv": "haul,year,stratum,biomass\n" + rows})
    assert not draft.analyses and "lack the tows that caught none" in draft.text


def test_sales_are_landings_although_they_name_a_trip(tmp_path):
    draft = Drafted(tmp_path, {"sales.csv": "entered,sold,dealer,trip_no,pounds\n2020-01-05,12/30/2019,D,1,100\n"})
    assert draft.rows("sales", "year, round(weight_kg)") == [(2019, 45)] and "landings_summary" in draft.analyses


def test_each_sheet_and_record_type_is_a_source(tmp_path):
    with xlsxwriter.Workbook(out := io.BytesIO()) as book:
        for name, rows in {"Sales": [["yr", "Pounds"], [2019, 5]], "Ports": [["port", "n"], ["A", 1]]}.items():
            sheet = book.add_worksheet(name)
            for n, row in enumerate(rows):
                sheet.write_row(n, 0, row)
    exchange = "RecordType,HaulNo,Depth\nHH,1,-9\nHH,2,30\nRecordType,HaulNo,SpecCode,TotalNo\nHL,1,5,2\n"
    draft = Drafted(tmp_path, {"book.xlsx": out.getvalue(), "exchange.csv": exchange})
    assert list(draft.sources) == ["sales", "ports", "hh", "hl"]
    assert draft.rows("sales", "round(weight_kg, 2)") == [(2.27,)] and draft.rows("hh", "depth") == [(30,), (None,)]


def test_what_does_not_work_is_left_as_comments(tmp_path):
    def refuse(*_):
        raise DataError("Too few\nfish.")

    files = {'2019 "é".csv': 'a,"b\nkind = 1"\n1,2\n', "report.pdf": "%PDF-1.7", "fish.csv": "year,tl\n2019,300\n"}
    draft = Drafted(tmp_path, files, refuse)
    assert draft.sources["table"] == {"kind": "table", "files": '2019 "é".csv'} and not draft.analyses
    assert list(draft.sources) == ["table", "fish"]
    assert "it is a PDF" in draft.text and "# Too few" in draft.text
