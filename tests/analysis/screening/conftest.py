"""One sound set of simulated extracts. A test spoils an input with a SELECT, and sees what the screening finds."""

import numpy as np
import pandas as pd
import pytest

from fishhouse.analysis.engine.inputs import Catalog
from fishhouse.analysis.engine.registry import settings_class
from fishhouse.analysis.execute import check_analysis, run_analysis
from fishhouse.etl.warehouse.file import connect
from fishhouse.etl.warehouse.ledger import Thing
from fishhouse.etl.warehouse.warnings import findings_of
from tests.projects import run_project, sources

KINDS = {"tows": "tows", "catch": "tow_catch", "strata": "strata", "fish": "fish", "landings": "landings"}
SURVEY = {"method": "survey_index", "tows": "tows", "catch": "catch", "strata": "strata", "species": "cod"}


def simulated():
    random, n = np.random.default_rng(13), 320
    years = 2001 + np.arange(n) // 40
    tows = pd.DataFrame({"tow_id": [f"0{year}{k:03d}" for k, year in enumerate(years)], "year": years})
    tows = tows.assign(stratum=list("AB") * 160, vessel=list("PPQQRRSS") * 40, depth_m=random.uniform(40, 90, n))
    tows = tows.assign(swept_km2=random.normal(0.02, 0.001, n), hours=random.uniform(3, 9, n))
    catch = tows[["tow_id", "year", "vessel"]].merge(pd.DataFrame({"species": ["cod", "skate"]}), how="cross")
    catch = catch.assign(number=random.integers(1, 60, 2 * n))[random.random(2 * n) < 0.8]
    catch["weight_kg"] = catch.number * random.lognormal(-0.8, 0.12, len(catch))
    fish = catch[catch.species == "cod"][["tow_id", "year", "vessel"]].loc[lambda rows: rows.index.repeat(3)]
    fish = fish.assign(
        length_mm=random.normal(360, 50, len(fish)).round(), region=random.choice(["NC", "SC"], len(fish))
    )
    fish["weight_kg"] = 1e-8 * fish.length_mm**3 * random.lognormal(0, 0.1, len(fish))
    landings = pd.DataFrame(
        {"year": year, "region": region, "weight_kg": size * random.lognormal(0, 0.2)}
        for year in range(2001, 2009)
        for region, size in {"FL": 2e6, "NC": 5e4, "GA": 2e3}.items()
    )
    strata = "stratum,area_km2\nA,100\nB,300\n"
    return {"tows": tows, "catch": catch, "strata": strata, "fish": fish, "landings": landings}


@pytest.fixture(scope="session")
def screened_db(tmp_path_factory):
    folder, files = tmp_path_factory.mktemp("screening"), simulated()
    toml = sources(**KINDS).replace('"catch.csv"', '"catch.csv"\nextra = ["year", "vessel"]')
    toml = toml.replace('"tows.csv"', '"tows.csv"\nextra = ["hours"]')
    toml += '[sources.filed]\nkind = "fish"\nfiles = "port_*.csv"\n'
    first, second, third = (files["fish"][k::3] for k in range(3))
    ports = {"port_a": first, "port_b": second.assign(length_mm=second.length_mm / 25.4), "port_c": third}
    run_project(folder, toml, **files, **ports)
    with connect(folder / "warehouse.duckdb") as db:
        yield db


@pytest.fixture
def screen(screened_db):
    """The findings of an analysis by their codes: of its inputs alone, or of the `whole` of it."""

    def found(whole=False, **given):
        given = given if "method" in given else SURVEY | given
        arguments = screened_db, "a", settings_class(given["method"])(**given), Catalog(KINDS | {"filed": "fish"}, {})
        forget = (f"DELETE FROM meta.{table} WHERE schema_name = 'a'" for table in ("lineage", "steps"))
        screened_db.execute(";".join(["DROP SCHEMA IF EXISTS a CASCADE", *forget]))
        if whole:
            run_analysis(*arguments)
        findings = findings_of(screened_db, Thing("analysis", "a")) if whole else check_analysis(*arguments)
        return {finding.code: finding for finding in findings}

    return found
