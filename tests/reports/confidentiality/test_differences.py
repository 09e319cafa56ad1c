"""Cells that have enough vessels, but whose difference has not."""

import pandas as pd
import pytest

from fishhouse.reports.kit.results import Release
from tests.projects import sources
from tests.reports.confidentiality.fishery import grid

BOATS = [f"boat {n}" for n in range(1, 11)]
PROJECT = sources(hauls="observer_hauls", fish="fish", landings="landings", trips="trips", catch="trip_catch")
PROJECT += """[sources.trips.derive]\nvessel = "nullif(vessel, '777777')" """
PROJECT += """
[analyses.discards]
method = "discard_ratios"
observer = "hauls"
cells = ["gear"]

[analyses.comps]
method = "compositions"
fish = "fish"
landings = "landings"
bins = { first_mm = 200, last_mm = 300, width_mm = 50 }

[analyses.cpue]
method = "cpue_index"
trips = "trips"
catch = "catch"
species = "snapper"
factors = []
"""


@pytest.fixture(scope="module")
def release(bench):
    hauls = pd.DataFrame({"vessel": BOATS, "gear": ["trawl"] * 6 + ["net"] * 4, "target": ["squid"] * 5 + ["hake"] * 5})
    fish = grid(region=["N", "S"], vessel=BOATS).assign(year=2001, length_mm=250)
    landings = grid(region=["N", "S", "W"], dealer=BOATS).query("region != 'W' or dealer == 'boat 1'")
    trips = grid(year=range(2001, 2006), vessel=BOATS, day=range(6)).reset_index(names="trip_id")
    trips.loc[trips.year == 2003, "vessel"] = ["boat 1", "boat 2", "UNKNOWN", "777777"] * 15
    caught = trips[trips.day <= (trips.year - 2001)]
    bench.run(
        PROJECT,
        numbers_only=["discards", "cpue"],
        hauls=hauls.assign(trip_id=hauls.index, year=2001, kept_lb=1000 + hauls.index, discarded_lb=300),
        fish=fish,
        landings=landings.assign(year=2001, weight_kg=500),
        trips=trips.assign(anglers=1, hours=1),
        catch=caught[["trip_id"]].assign(species="snapper", kept_n=caught.year - 2000 + caught.trip_id % 7),
    )
    return Release(bench.db, 3)


def test_a_gear_less_a_target_is_not_one_vessel(release):
    results = release.results("discards")
    assert list(results.table("ratios").discarded_lb) == [1200, 1800]
    assert results.table("targets").discarded_lb.isna().all()
    assert results.withholds and not results.withholds_counts


def test_coverage_does_not_give_the_landings_of_an_unsampled_region(release):
    results = release.results("comps")
    assert results.table("coverage")[["landings_kg", "covered_pct"]].isna().all(axis=None)
    assert list(results.table("region_weights").landings_kg.fillna(-1)) == [5000, 5000, -1]
    assert results.table("lengths").weighted.sum() == 1
    assert results.exclusions.n.isna().all() and len(results.exclusions)


def test_tenths_do_not_give_a_withheld_year(release):
    """With no factor a tenth is a year, here known by its share of positive trips. A placeholder is no vessel."""
    annual, tenths = map(release.results("cpue").table, ["annual", "fitted_tenths"])
    assert list(annual.year[annual.withheld]) == [2001, 2003]
    shares = tenths.query("component == 'binomial'").positive_share
    assert list(shares.fillna(-1) * 6) == pytest.approx([-6, 2, -6, 4, 5])
    assert tenths.query("component == 'positive'").fitted.count() == 3
