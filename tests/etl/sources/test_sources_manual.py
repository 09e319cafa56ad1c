"""docs/sources.md is complete, and what it shows works."""

import re

from fishhouse.etl.kinds import KINDS
from fishhouse.etl.sources.layouts import layout_names
from fishhouse.etl.sources.source import Source
from fishhouse.etl.sources.values.cells import MISSING
from tests.manual import blocks, page
from tests.projects import run_project

PAGE = page("sources")
LOGBOOK = """VESSEL,TRIPNO,YEAR,HRS,LON,ANGLERS,TRIPCAT,SPECIES,KEPT,POUNDS
A,1,2019,4,-90,10,FULL,GAG,2,10
A,1,2019,4,-90,10,FULL,SCAMP,2o,-99
B,1,2019,4,-85,0,HALF,GAG,1,-99
"""
EXCHANGE = """RecordType,Year,Quarter,Country,Ship,Gear,StNo,HaulNo,StatRec,HaulVal
HH,2019,1,A,B,GOV,7,1,42F4,V
RecordType,HaulNo,SpecCode
HL,1,126436
"""


def test_every_key_layout_column_and_code_is_documented():
    assert [name for name in [*Source.model_fields, *MISSING] if name and f"`{name}`" not in PAGE] == []
    assert [name for name in layout_names() if f"`{name}`" not in PAGE + page("kinds")] == []
    for kind in (kind for kind in KINDS.values() if kind.required and not kind.input_only):
        row = re.search(rf"(?m)^\| `{kind.name}` \|(.*)", page("kinds"))[1]
        assert re.findall(r"`(\w+)`", row) == [column.name for column in kind.columns]


def test_the_project_file_and_the_queries(tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "headboat_2019.csv").write_text(LOGBOOK)
    (tmp_path / "data" / "seine.csv").write_text("tow_id,SPOT_N,SPOT_KG\n1,3,0.2\n")
    (tmp_path / "data" / "exchange.csv").write_text(EXCHANGE)
    [excluded], [rejected] = blocks("sources", "sql"), blocks("files", "sql")
    project = run_project(tmp_path, "".join(blocks("sources", "toml")))
    assert project.sql("SELECT species, number FROM seine_catch").values.tolist() == [["SPOT", 3]]
    assert project.sql("SELECT tow_id FROM hauls").values.tolist() == [["2019|1|A|B|GOV|7|1"]]
    assert project.sql("SELECT trip_id, zone FROM staging.logbook").values.tolist() == [["A|1", "WEST"]]
    assert sorted(project.sql(excluded).values.tolist(), reverse=True) == [
        ["logbook", "no anglers", 1],
        ["hauls", "invalid haul", 0],
    ]
    assert project.sql(rejected).values.tolist() == [["data/headboat_2019.csv", 3, "KEPT", "2o", "is not a number"]]
