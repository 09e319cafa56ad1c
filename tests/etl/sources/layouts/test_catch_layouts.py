import pytest

from tests.bench import Bench
from tests.projects import SHARED, needs_shared_data

MODES = "".join(f"{mode},2015,1,99,12,6,{mode},2,C,7,s,,p,5,0885,300,{mode % 2},9,0,0,0,0\n" for mode in range(1, 9))
MRIP = (
    "ID_CODE,YEAR,WAVE,month,ST,SUB_REG,MODE_FX,AREA_X,AREA,region,strat_id,VAR_ID,psu_id,wp_int,SP_CODE,LNGTH,lngth_imp,"
    f"wp_size,LANDING,LAND_VAR,ESTREL,ESTRLVAR\n{MODES}"
)
FOSS = """,,,,
Year,State,NMFS Name,Pounds,Collection
2022,ALABAMA,"AMBERJACK, GREATER","118,047",Recreational
2022,ALABAMA,"AMBERJACK, GREATER","23,447",Commercial
2022,GEORGIA,"AMBERJACK, GREATER",,Commercial
"""
SOURCES = """
[sources]
trips = { layout = "mrip_trips", files = "mrip.csv" }
sizes = { layout = "mrip_sizes", files = "mrip.csv", extra = ["WAVE"] }
estimates = { layout = "mrip_estimates", files = "mrip.csv" }
commercial = { layout = "foss", files = "foss.csv" }
both = { layout = "foss", files = "foss.csv", exclude = { recreational = "false" } }
"""


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    return Bench(tmp_path_factory.mktemp("layouts")).run(SOURCES, mrip=MRIP, foss=FOSS)


def test_the_trip_files_own_area_and_region_are_not_ours(project):
    found = project.sql("SELECT DISTINCT region, area, stratum_id, month IS NULL FROM staging.trips")
    assert found.to_numpy().tolist() == [["12", "2", "s", True]]


def test_modes_are_named_as_in_the_estimates(project):
    trips, sizes, estimates = (
        set(project.sql(f"FROM staging.{name}").fleet) for name in ("trips", "sizes", "estimates")
    )
    assert trips == estimates and len(trips) == 8 and sizes < trips


def test_imputed_lengths_are_excluded_and_weights_carried(project):
    found = project.sql("SELECT DISTINCT length_mm, length_type, area, wp_size FROM staging.sizes")
    assert found.to_numpy().tolist() == [[300, "FORK LENGTH", "2", 9]]
    assert project.sql("SELECT reason, n FROM meta.excluded WHERE source = 'sizes'").to_numpy().tolist() == [
        ["imputed length", 4]
    ]


def test_recreational_landings_are_excluded_unless_wanted(project):
    pounds = "SELECT count(*), round(sum(weight_kg) / 0.45359237) FROM staging."
    assert project.sql(pounds + "commercial").to_numpy().tolist() == [[2, 23447]]
    assert project.sql(pounds + "both").to_numpy().tolist() == [[3, 141494]]


@needs_shared_data
def test_a_real_download_of_landings(bench):
    path = (SHARED / "data/foss/FOSS_landings_2022_all_states.csv").as_posix()
    project = bench.run(f'[sources.foss]\nlayout = "foss"\nfiles = "{path}"\n')
    counts = project.sql("SELECT count(*), count(weight_kg), count(*) FILTER (weight_kg < 0) FROM staging.foss")
    assert counts.to_numpy().tolist() == [[3012, 1940, 2]]
