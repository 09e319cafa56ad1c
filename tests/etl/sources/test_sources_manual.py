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


def test_every_key_layout_column_and_code_is_documented():
    assert [name for name in [*Source.model_fields, *MISSING] if name and f"`{name}`" not in PAGE] == []
    assert [name for name in layout_names() if f"`{name}`" not in PAGE + page("kinds")] == []
    for kind in (kind for kind in KINDS.values() if kind.required and not kind.input_only):
        row = re.search(rf"(?m)^\| `{kind.name}` \|(.*)", page("kinds"))[1]
        assert re.findall(r"`(\w+)`", row) == [column.name for column in kind.columns]


def test_the_project_file_and_the_queries(tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "headboat_2019.csv").write_text(LOGBOOK)
    [toml], [excluded, rejected] = blocks("sources", "toml"), blocks("sources", "sql")
    project = run_project(tmp_path, toml)
    assert project.sql("SELECT trip_id, zone FROM staging.logbook").values.tolist() == [["A|1", "WEST"]]
    assert project.sql(excluded).values.tolist() == [["logbook", "no anglers", 1]]
    assert project.sql(rejected).values.tolist() == [["data/headboat_2019.csv", 3, "KEPT", "2o", "is not a number"]]
