"""The chapter, on full, thin and confidential data."""

import re

import numpy as np
import pandas as pd
import pytest

from fishhouse.reports.kit.results import Release
from fishhouse.reports.methods.cpue_index.chapter import chapter
from tests.analysis.methods.cpue_index.logbooks import SOURCES, analysis, files, simulated_trips
from tests.projects import sources
from tests.reports.papers import published

FULL = """
factors = ["vessel", "month", "season"]
subset = {}
interactions = true
previous = "previous"
regulations = "regulations"
map = { min_effort = 100 }
"""
THIN = {
    "one_year": 'where = "year = 2001"\npositive = "gamma"\npenalty = "firth"\nvariance = "correlated"',
    "confounded": 'factors = ["trip_type"]\nselection = "all"\npositive = "poisson"\neffort = "2 * anglers"',
    "mixed": 'covariates = { anglers = 2 }\nrandom = ["vessel", "year:area"]\nselection = "aic"\nsubset = {}',
    "counts": 'distribution = "zero_inflated"\nby = "area"\nfactors = "season"\nprevious = "previous"',
    "vessels": 'by = ["vessel", "area"]\nfactors = ["month"]\nwhere = "area <> 3"',
}


@pytest.fixture(scope="module")
def release(bench):
    """Vessel SECRET fishes a square and catches a species of its own, and is alone in 2005."""
    random = np.random.default_rng(1)
    trips = simulated_trips(2, n=900).assign(latitude=27.5, longitude=lambda t: -85.5 + t.area)
    secret = trips.index < 40
    trips.loc[secret, ["vessel", "latitude", "fish"]] = "SECRET", 33.5, 77
    trips.loc[:9, "year"] = 2005
    trips["trip_type"] = trips.vessel + (trips.year > 2002).astype(str)
    caught = {"porgy": random.random(900) < np.where(trips.fish > 0, 0.8, 0.3), "oarfish": secret}
    caught |= {name: random.random(900) < 0.3 for name in ("grunt", "scamp")}
    others = pd.concat(trips.loc[on, ["trip_id"]].assign(species=name, kept_n=1) for name, on in caught.items())
    toml = SOURCES + 'extra = ["season"]\n' + sources(previous="table", regulations="table") + analysis("full", FULL)
    toml += "".join(analysis(name, settings) for name, settings in THIN.items())
    regulations = 'date,action\n"May 1, 2002",Bag limit <b>10</b>\n"April 1, 2003",Closure\n'
    previous = "year,value\n2001,3\n2002,5\n"
    bench.run(toml, **files(trips, others), previous=previous, regulations=regulations)
    return Release(bench.db, 3)


@pytest.fixture(scope="module")
def text(release, tmp_path_factory):
    return published(release, tmp_path_factory.mktemp("cpue"), "full", *THIN)


def test_a_full_analysis_has_every_exhibit(release):
    assert {exhibit.key for exhibit in chapter(release.results("full")).exhibits} == {
        *("regulations", "subset", "steps_binomial_1", "steps_positive_1", "index", "models", "species"),
        *("map", "associations", "threshold", "nominal", "trend", "influence_1", "diagnostics_1"),
    }


def test_the_text_follows_the_settings_and_results(text):
    for words in ("delta-lognormal", "delta-gamma", "delta-Poisson", "Firth 1993", "Bentley", "Final model: vessel +"):
        assert words in text
    for words in ("zero-inflated", "natural cubic spline", "year × area (random)", "Backward selection by AIC"):
        assert words in text
    assert "No value of the index of snapper can be given" in text and "confounded with trip type" in text.replace(
        "_", " "
    )
    assert text.index("Bag limit <b>10</b>") < text.index("Closure")
    assert not re.search(r"\b(nan|None|inf)\b", text)


def test_the_previous_index_is_scaled_over_the_shared_years(release):
    previous, annual = (release.db.sql(f'FROM "full".{name} ORDER BY year').df() for name in ("previous", "annual"))
    np.testing.assert_allclose(previous.value, np.array([3, 5]) / 4 * annual.value[:2].mean())


def test_nothing_of_one_vessel_is_shown(release, text):
    results = release.results("full")
    assert "oarfish" not in text and not re.search(r"SECRET|V\d", " ".join(results.warnings))
    assert not re.search(r"SECRET|V\d", " ".join(release.results("vessels").warnings))
    assert set(results.table("squares").south.dropna()) == {27}
    for table, column in {"annual": "value", "influence": "influence", "index_steps": "value"}.items():
        rows = results.table(table)
        assert rows[column][rows.year == 2005].isna().all() and rows[column].notna().any()
    assert release.results("vessels").table("steps").deviance.isna().all()
