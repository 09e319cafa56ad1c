import pandas as pd
from pytest import approx

from tests.etl.sources.loading import load
from tests.projects import SHARED, exclusions, needs_shared_data, warnings

PROXY = '[analyses.p]\nmethod = "proxy_discards"\ntarget = "target"\ndonor = "donor"\n'


def source(name, layout, file, where="true"):
    return f"[sources.{name}]\nlayout = '{layout}'\nfiles = '{file}'\nwhere = \"{where}\"\n"


@needs_shared_data
def test_a_real_mrip_download_gives_what_r_does(bench):
    file = SHARED / "data/mrip/BSB_mrip_estim_catch_wave_1990_2019_nc.csv"
    toml = source("target", "mrip_estimates", file, "fleet = 'CHARTER BOAT'")
    toml += source("donor", "mrip_estimates", file, "fleet = 'PRIVATE/RENTAL BOAT'")
    toml += source("every", "mrip_estimates", file)
    project = bench.run(toml + PROXY + "reliable_from = 2008\nratio_years = [2008, 2012]")
    assert project.sql("SELECT value, cv FROM p.superratio").values[0] == approx([0.131927668, 0.316312124])
    assert project.sql("SELECT value, cv FROM p.annual WHERE year = 1990").values[0] == approx(
        [8428.47807, 0.514357588]
    )
    loaded = project.sql("SELECT fleet, sum(discards_n) AS n FROM staging.every GROUP BY fleet").set_index("fleet").n
    assert loaded.to_dict() == approx(pd.read_csv(file).groupby("MODE").ESTREL.sum().to_dict())


def test_sefsc_headboats_without_variances_have_proxies_but_no_cv(bench):
    estimates = """
        YEAR,NEW_STA,NEW_MODEN,DS,AB1,B2,VAR_AB1,VAR_B2
        2000,AL,Hbt,SRHS,1000,NA,NA,NA
        2008,AL,Hbt,SRHS,1000,500,NA,NA
        2000,AL,Cbt,MRIP,2000,1000,9,9
        2008,AL,Cbt,MRIP,2000,2000,9,9
        2008,AL,Priv,MRIP,7,7,9,9
        """
    toml = source("target", "sefsc_recreational", "e.csv", "ds = 'SRHS'")
    toml += source("donor", "sefsc_recreational", "e.csv", "fleet = 'Cbt'")
    project = bench.run(toml + PROXY + "reliable_from = 2008\nratio_years = [2008, 2008]", e=estimates)
    [row] = project.sql("FROM p.annual WHERE year = 2000").itertuples()
    assert row.value == 250 and pd.isna(row.cv) and "lacks a variance" in warnings(project, "p")


def test_northeast_records_are_each_counted_once(bench):
    """Trip A has two market categories, B caught no butterfish, and C has only hauls that cannot be used."""
    records = """
        YEAR,MONTH,AREA,NEGEAR,NESPP4,HAILWT,CATDISP,TRIPID,HAULNUM,OBSRFLAG
        2000,01,616,050,0511,60,1,A,1,1
        2000,01,616,050,0515,40,1,A,1,1
        2000,01,616,050,0510,30,0,A,1,1
        2000,01,616,050,8010,900,1,A,1,1
        2000,01,616,050,8010,77,0,A,1,1
        2000,01,616,050,0510,20,0,A,2,1
        2000,02,616,050,5090,1500,1,B,1,1
        2000,02,616,050,5090,,0,B,1,1
        2000,02,616,050,0511,999,1,C,1,0
        2000,02,616,050,0511,999,9,C,2,1
        2000,02,616,050,8010,999,1,C,2,1
        2001,02,616,050,0511,10,1,A,1,1
        """
    toml = source("hauls", "northeast_observer", "r.csv")
    toml += '[analyses.d]\nmethod = "discard_ratios"\nobserver = "hauls"\nspecies = "051"\nestimator = "kept_all"\n'
    project = bench.run(toml + 'cells = ["gear", "area"]', r=records)
    found = project.sql("FROM d.estimators WHERE year = 2000").set_index("estimator")[["trips", "kept_lb", "ratio"]]
    assert found.loc["kept_all"].tolist() == [2, 2500, 0.02]
    assert found.loc["aggregate"].tolist() == [1, 100, 0.5]
    assert sum(exclusions(project, "d").values()) == 3


def test_northeast_dispositions_and_animals_without_a_market(tmp_path):
    rows = [("0511", "001"), ("0511", "039"), ("0511", "090"), ("0511", "098"), ("6601", "001"), ("6602", "001")]
    content = "YEAR,NEGEAR,TRIPID,HAULNUM,OBSRFLAG,CATDISP,HAILWT,DRFLAG,NESPP4,FISHDISP\n"
    content += "".join(f"2000,050,A,1,1,0,5,2,{species},{disposition}\n" for species, disposition in rows)
    loaded = load(tmp_path, content, "observer_hauls", layout="northeast_observer")
    assert loaded.rows("species, discarded_lb, drflag") == [("51", 5, 2), ("6601", 5, 2), ("6602", 5, 2)]
    assert loaded.sql("SELECT n FROM meta.excluded") == [(3,)]


def test_mrip_estimates_keep_the_coast_and_name_the_old_for_hire_mode(tmp_path):
    content = "YEAR,SUB_REG,ST,SP_CODE,MODE_FX,LANDING,LAND_VAR,ESTREL,ESTRLVAR,WAVE\n1984,7,12,1,6,1,1,1,1,3\n"
    loaded = load(tmp_path, content, "catch_estimates", layout="mrip_estimates", extra="WAVE")
    assert loaded.rows("region, sub_reg, fleet, wave") == [("12", 7, "PARTY/CHARTER BOAT", 3)]
