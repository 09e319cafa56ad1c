"""Every method on seeded random fleets, with what a reader would like to learn of each.

To put a method under the reader, add a function with @case: its analysis's settings, its files by kind, its secrets.
Each value of the column `fleet` is another draw, so one project tries many.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from benchmarks.delay_difference import simulate
from tests.reports.confidentiality.fishery import grid
from tests.reports.confidentiality.reader import PLACEHOLDER, Secret

FLEETS, YEARS, REGIONS = list("abcdef"), range(2001, 2006), ["E", "N", "S", "W"]
VESSELS = [*(f"boat {letter}" for letter in "ABCDEFG"), PLACEHOLDER]
CASES = {}


@dataclass(frozen=True)
class Case:
    """`files` has a kind and rows for each name, which the `settings` give as {name}.

    `secrets` may be a function of the analysis's name and a function that runs SQL.
    If `subtracts`, withholding the thin cells alone is not enough. `upstream` declares analyses that it reads.
    """

    method: str
    settings: str
    files: dict[str, tuple[str, pd.DataFrame]]
    secrets: object
    subtracts: bool = True
    upstream: str = ""


def case(make):
    CASES[make.__name__] = make
    return make


def records(random, *amounts, each=1, usual=5, **levels):
    """`each` records for every vessel in every cell. Some cells have none, some one or two, and most about `usual`."""
    cells = grid(fleet=FLEETS, year=YEARS, **levels)
    sizes = random.choice([0, 1, 2, usual - 1, usual, usual + 1], len(cells), p=[0.06, 0.06, 0.06, 0.2, 0.31, 0.31])
    rows = cells.loc[cells.index.repeat(sizes)]
    rows = rows.assign(vessel=np.concatenate([random.choice(VESSELS, size, replace=False) for size in sizes]))
    rows = rows.iloc[np.repeat(np.arange(len(rows)), each)].reset_index(drop=True)
    return rows.assign(trip_id=rows.index + 1, **{name: random.uniform(100, 900, len(rows)) for name in amounts})


def fish(random):
    """Every vessel has small and large fish, so that no length class is one vessel's. Two share a dealer."""
    rows = records(random, "count", each=3, region=REGIONS)
    rows = rows.assign(age=rows.index % 3 * 2 + 1, dealer=rows.vessel.replace({"boat A": "boat B"}))
    rows["length_mm"] = (500 * (1 - np.exp(-0.4 * (rows.age + 0.5))) + random.normal(0, 20, len(rows))).round()
    return rows.assign(weight_kg=1e-8 * rows.length_mm**3 * random.lognormal(0, 0.05, len(rows)))


def landings(random, **levels):
    rows = records(random, "weight_kg", **levels).drop(columns="trip_id")
    return rows.assign(dealer=rows.vessel.replace({"boat C": "boat D"}))


@case
def discards(random):
    hauls = records(random, "kept_lb", "discarded_lb", gear=["dredge", "net", "trawl"])
    targets = hauls.gear.map({"dredge": "scallop", "net": "hake", "trawl": "squid"})
    hauls["target"] = targets.mask(random.random(len(hauls)) < 0.1, "hake")
    hauls["kept_lb"] *= random.random(len(hauls)) < 0.9
    landed = landings(random, gear=["dredge", "net", "trawl"])
    labels = ["fleet", "year", "gear", "target", "kept_some"]
    observed = hauls.assign(kept_some=hauls.kept_lb > 0)
    return Case(
        "discard_ratios",
        'observer = "{hauls}"\nlandings = "{landed}"\ncells = ["gear"]\nborrow = ["gear"]',
        {"hauls": ("observer_hauls", hauls), "landed": ("landings", landed)},
        [
            Secret(observed, "discarded_lb", labels, {"ratios": "ratio", "targets": "trips", "estimators": "ratio"}),
            Secret(landed, "weight_kg", ["fleet", "year", "gear"], {"cells": "landings_mt", "annual": "value"}),
        ],
    )


@case
def compositions(random):
    measured, landed = fish(random), landings(random, region=REGIONS)
    measured["gear"] = random.choice(["line", "trap"], len(measured) // 3, p=[0.95, 0.05]).repeat(3)
    measured = measured[(measured.region != "W") | (measured.year < 2003)]
    is_aged = (random.random(len(measured) // 3).repeat(3) < 0.9) & (measured.age != 3)
    measured = measured.assign(age=measured.age.where(is_aged))
    keys = ["fleet", "year", "region"]
    sampled = landed.merge(measured[keys].drop_duplicates().assign(sampled=True), how="left")
    lengths = {"lengths": "nominal", "region_lengths": "proportion", "samples": "fish", "gear_samples": "trips"}
    return Case(
        "compositions",
        'fish = "{fish}"\nlandings = "{landed}"\nbins = {{ first_mm = 200, last_mm = 400, width_mm = 200 }}',
        {"fish": ("fish", measured), "landed": ("landings", landed)},
        [
            Secret(measured, "count", [*keys, "gear"], lengths),
            Secret(measured.dropna(), "count", [*keys, "gear"], {"ages": "nominal", "samples": "aged_fish"}),
            Secret(sampled, "weight_kg", [*keys, "sampled"], {"region_weights": "region_weight"}),
        ],
    )


@case
def catch_at_age(random):
    rows = fish(random)
    return Case(
        "catch_at_age",
        'by = ["fleet", "region"]\nfish = "{fish}"\naged = "{fish}"\nkey_by = ["fleet", "region"]\nclass_mm = 300',
        {"fish": ("fish", rows)},
        [Secret(rows, "count", ["fleet", "year", "region"], {"ages": "categorical_pct", "key": "probability"})],
    )


@case
def growth(random):
    rows = thin_last_fleet(random)
    tables = {"parameters": "estimate", "curves": "y", "density": "y", "length_weight_by_year": "b", "samples": "fish"}
    return Case(
        "growth",
        'fish = "{fish}"\nmodels = ["length_weight", "von_bertalanffy"]',
        {"fish": ("fish", rows)},
        [Secret(rows, None, ["fleet", "year"], tables)],
        subtracts=False,
    )


@case
def catch_rates(random):
    """With no factor but the year, a tenth of the fitted values is some whole years."""
    trips = records(random, "kept_n", each=3).assign(anglers=1, hours=1, longitude=-83.1)
    trips["latitude"] = random.choice([26.1, 27.1, 28.1], len(trips), p=[0.5, 0.45, 0.05])
    trips["kept_n"] *= (random.random(len(trips)) < 0.6) | (trips.index % 3 == 0)
    catch = trips.loc[trips.kept_n > 0, ["trip_id", "kept_n"]].assign(species="snapper")
    tables = {"annual": "value", "before_subsetting": "trips", "index_steps": "value", "residuals": "residual_50"}

    def secrets(name, sql):
        tenths = sql(
            f"SELECT CAST(trip_id AS INT) AS trip_id, tenth FROM {name}.trip_tenths "
            f"JOIN {name}.usable_trips USING (trip_number) WHERE component = 'positive'"
        )
        return [Secret(trips.merge(tenths), "kept_n", ["fleet", "year", "latitude", "tenth"], tables)]

    return Case(
        "cpue_index",
        'trips = "{trips}"\ncatch = "{catch}"\nspecies = "snapper"\nfactors = []\nmap = {{ min_effort = 1 }}',
        {"trips": ("trips", trips.drop(columns="kept_n")), "catch": ("trip_catch", catch)},
        secrets,
    )


@case
def proxies(random):
    target, donor = (records(random, "landings_n", "discards_n").drop(columns="trip_id") for _ in range(2))
    previous = grid(year=YEARS).assign(value=1000)
    return Case(
        "proxy_discards",
        'target = "{target}"\ndonor = "{donor}"\nreliable_from = 2003\nratio_years = [2003, 2005]\nprevious = "{last}"',
        {"target": ("catch_estimates", target), "donor": ("catch_estimates", donor), "last": ("table", previous)},
        [
            Secret(target, "landings_n", ["fleet", "year"], {"annual": "landings", "proxies": "value"}),
            Secret(donor, "discards_n", ["fleet", "year"], {"proxies": "rate"}),
        ],
        subtracts=False,
    )


def _series(random, method, settings, tables):
    """A method that reads series sees only which years are thin. This is a simulated stock's catch, shared out."""
    truth, surveys = simulate()
    landed = truth[["year", "catch"]].merge(grid(vessel=VESSELS), how="cross")
    landed = landed[~landed.year.isin(random.choice(truth.year, 3)) | landed.vessel.isin([*VESSELS[:2], PLACEHOLDER])]
    shares = pd.Series(random.uniform(1, 2, len(landed)), landed.index)
    landed = landed.assign(weight_kg=1000 * landed.catch * shares / shares.groupby(landed.year).transform("sum"))
    series = {
        "CATCH": "SELECT year, sum(weight_kg) / 1000 AS value FROM {landed} GROUP BY year",
        "INDEX": "SELECT year, value, cv FROM {surveys} WHERE survey = 'fall_older'",
    }
    return Case(
        method,
        settings.replace("CATCH", series["CATCH"]).replace("INDEX", series["INDEX"]),
        {"landed": ("landings", landed.drop(columns="catch")), "surveys": ("table", surveys)},
        [Secret(landed, "weight_kg", ["year"], tables)],
        subtracts=False,
    )


@case
def totals(random):
    return _series(random, "total_catch", 'components = {{ landed = "CATCH" }}', {"annual": "value"})


@case
def shown_series(random):
    return _series(random, "series", 'title = "T"\nunit = "t"\nseries = {{ landed = "CATCH" }}', {"annual": "value"})


@case
def index_method(random):
    return _series(random, "index_method", 'catch = "CATCH"\nindex = "INDEX"\nbootstrap = 100', {"annual": "catch_mt"})


@case
def delay_difference(random):
    settings = """catch = "CATCH"\nnatural_mortality = 0.8\ngrowth = {{ k = 0.2, j = 0.1 }}\nretrospective = 1
        surveys = [{{ name = "fall", index = "INDEX", ages = "older", timing = 0.78 }}]"""
    return _series(random, "delay_difference", settings, {"annual": "catch_mt"})


@case
def landings_summary(random):
    landed = landings(random, region=REGIONS)
    landed["gear"] = random.choice(["line", "trap"], len(landed), p=[0.7, 0.3])
    landed = landed.query("fleet != 'a' or year != 2003 or vessel < 'boat C'")
    return Case(
        "landings_summary",
        'landings = "{landed}"\nbreakdown = ["region", "gear"]',
        {"landed": ("landings", landed)},
        [Secret(landed, "weight_kg", ["fleet", "year", "region", "gear"], {"annual": "value", "parts": "value"})],
    )


@case
def recreational_catch(random):
    rows = records(random, "landings_n", "discards_n", region=["E", "W"]).query("fleet < 'c'").assign(wave=1)
    rows = rows.assign(intercept_id=rows.trip_id, psu_id=rows.trip_id, stratum_id=1, trip_weight=1, catch_weight=1)
    rows["landings_n"] *= random.random(len(rows)) < 0.95
    tables = {"annual": "landings_n", "by_mode": "landings_n", "overall": "landings_n"}
    return Case(
        "recreational_catch",
        'by = ["fleet", "region"]\nintercepts = "{rows}"\ncatch = "{rows}"\nspecies = "porgy"',
        {"rows": ("table", rows.assign(species="porgy"))},
        [Secret(rows[rows.landings_n > 0], "landings_n", ["fleet", "year", "region", "wave"], tables)],
    )


def thin_last_fleet(random):
    """Enough fish to fit, and in the last fleet only two vessels."""
    rows = fish(random).query("region == 'E'").assign(count=1)
    rows = rows.iloc[np.repeat(np.arange(len(rows)), 10)].query("fleet != 'f' or vessel < 'boat C'")
    return rows.assign(length_mm=rows.length_mm + random.integers(-90, 90, len(rows)))


@case
def maturity(random):
    rows = thin_last_fleet(random)
    tables = {"parameters": "estimate", "ogive": "observed", "curves": "fitted", "fits": "aic", "samples": "fish"}
    secrets = [Secret(rows, None, ["fleet"], tables)]
    return Case("maturity", 'fish = "{fish}"\nmature = "age > 1"', {"fish": ("fish", rows)}, secrets, subtracts=False)


@case
def ageing_error(random):
    rows = thin_last_fleet(random)
    rows = rows.assign(again=rows.age + random.integers(-1, 2, len(rows)))
    secrets = [Secret(rows, None, ["fleet"], {"precision": "acv", "agreement": "fish", "sd_at_age": "sd"})]
    settings = 'readings = "{read}"\nreaders = ["age", "again"]'
    return Case("ageing_error", settings, {"read": ("table", rows)}, secrets, subtracts=False)


@case
def natural_mortality(random):
    rows = thin_last_fleet(random)
    curves = '[analyses.curves]\nmethod = "growth"\nfish = "{fish}"\nmodels = "von_bertalanffy"\nby = "fleet"\n'
    settings = 'max_age = 9\nages = [1, 9]\ngrowth = "curves"'
    secrets = [Secret(rows, None, ["fleet"], {"at_age": "m", "summary": "k"})]
    return Case("natural_mortality", settings, {"fish": ("fish", rows)}, secrets, subtracts=False, upstream=curves)


@case
def age_at_length(random):
    rows = fish(random).query("region == 'E'")
    return Case(
        "age_at_length",
        'fish = "{fish}"\nbins = {{ first_mm = 1000, last_mm = 2000, width_mm = 1000 }}',
        {"fish": ("fish", rows)},
        [Secret(rows, "count", ["fleet", "year"], {"sample_sizes": "fish", "samples": "fish", "mean_ages": "fish"})],
    )
