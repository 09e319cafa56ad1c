"""Real agency files, where they are at hand, against Python's own reading of them."""

import csv

import pytest

from tests.etl.sources.loading import load, refusal
from tests.projects import SHARED, needs_shared_data

pytestmark = needs_shared_data
DATA = SHARED / "data"
MALFORMED = "nefsc/neus_spp.csv"
TITLED = {"mrip/mrip_BLACK_SEA_BASS_catch_series.csv": 459}


@pytest.mark.parametrize(
    "name", sorted({path.relative_to(DATA).as_posix() for path in DATA.rglob("*.csv")} - {MALFORMED})
)
def test_every_table_loads_whole(name):
    with (DATA / name).open(encoding="latin-1", newline="") as file:
        rows = TITLED.get(name) or sum(any(row) for row in csv.reader(file)) - 1
    assert load(DATA, files=name).sql("SELECT count(*) FROM staging.s") == [(rows,)]


def test_the_species_list_has_four_malformed_rows():
    assert "without these 4 rows" in refusal(DATA, files=MALFORMED)
    loaded = load(DATA, files=MALFORMED, on_error="set_aside")
    assert loaded.sql("SELECT line FROM meta.rejected") == [(168,), (527,), (601,), (762,)]


def test_the_one_file_survey_gives_the_tows_of_the_station_file():
    keys = {"kind": "tows", "columns": {"tow_id": ["CRUISE6", "STATION", "STRATUM", "TOW"], "towed_at": "EST_TOWDATE"}}
    assert (
        load(DATA, files="nefsc/survdat.parquet", **keys).rows()
        == load(DATA, files="nefsc/stations.csv", **keys).rows()
    )
