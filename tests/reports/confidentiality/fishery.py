"""A simulated fishery of many vessels, and the same with cells of two vessels whose values are easy to spot."""

from contextlib import contextmanager
from itertools import product

import duckdb
import numpy as np
import pandas as pd

from fishhouse.reports.kit.results import Release
from tests.projects import sources

YEARS = range(2001, 2008)
PAIR = ["Secret Ann", "Secret Bea"]
KINDS = {"trips": "trips", "catch": "trip_catch", "fish": "fish", "landings": "landings", "hauls": "observer_hauls"}
KINDS |= {"trawled": "landings", "headboat": "catch_estimates", "charter": "catch_estimates", "survey": "table"}
ANALYSES = {
    "cpue": """method = "cpue_index"\ntrips = "trips"\ncatch = "catch"\nspecies = "snapper"\nby = ["area"]
        factors = ["month"]\nsubset = { by = [], keep_positives = true }\nmap = { min_effort = 1 }""",
    "comps": """method = "compositions"\nfish = "fish"\nlandings = "landings"\nplus_group = 5
        bins = { first_mm = 200, last_mm = 500, width_mm = 50 }""",
    "curves": """method = "growth"\nfish = "fish"\nby = ["region"]\nmodels = ["length_weight", "von_bertalanffy"]""",
    "at_age": """method = "catch_at_age"\nfish = "fish"\naged = "fish"\nby = ["region"]\nkey_by = ["region"]
        class_mm = 50\nplus_group = 5\ngrowth = "curves" """,
    "discards": """method = "discard_ratios"\nobserver = "hauls"\nlandings = "trawled"\ncells = ["gear"]""",
    "proxy": """method = "proxy_discards"\ntarget = "headboat"\ndonor = "charter"\nreliable_from = 2003
        ratio_years = [2003, 2006]""",
    "total": """method = "total_catch"
        components = { discards = "discards.annual", other = "SELECT year, 50 + value AS value FROM survey" }""",
    "shown": """method = "series"\ntitle = "Catch"\nunit = "t"\nseries = { total = "total.annual" }""",
    "aim": """method = "index_method"\ncatch = "total.annual"\nindex = "survey"\nlags = 1\nbootstrap = 100""",
}


def project_file(*names):
    """Some analyses, or all of them, and the sources that they name."""
    analyses = "".join(f"[analyses.{name}]\n{ANALYSES[name]}\n" for name in names or ANALYSES)
    named = sources(**{name: kind for name, kind in KINDS.items() if f'"{name}"' in analyses})
    return f"[confidentiality]\nmin_vessels = 3\n{named}{analyses}"


@contextmanager
def released(folder):
    with duckdb.connect(folder / "warehouse.duckdb", read_only=True) as db:
        yield Release(db, 3)


def afresh(release, min_vessels):
    """Another release of the same warehouse, which screens the rows again without reading them again."""
    other = Release(release.db, min_vessels)
    other.stored = release.stored
    return other


def grid(**levels):
    return pd.DataFrame(product(*levels.values()), columns=list(levels))


def clean_files():
    """Six vessels and six dealers in every cell."""
    random, boats = np.random.default_rng(1), [f"boat {n}" for n in range(6)]
    trips = grid(area=["east", "north", "west"], year=YEARS, vessel=boats, month=range(1, 7))
    trips = trips.assign(trip_id=trips.index, anglers=10, hours=5, latitude=27.1 + trips.month % 3, longitude=-83.1)
    caught = {"snapper": trips[(trips.month > 2) | (random.random(len(trips)) < 0.3)]}
    caught |= {name: trips.sample(frac=0.7, random_state=seed) for seed, name in enumerate(["grunt", "porgy"])}
    catch = pd.concat(rows[["trip_id"]].assign(species=name) for name, rows in caught.items())
    fish = grid(year=YEARS, region=["N", "S", "W", "X"], vessel=boats, age=range(1, 7))
    fish["length_mm"] = (500 * (1 - np.exp(-0.4 * (fish.age + 0.5))) + random.normal(0, 20, len(fish))).round()
    fish = fish.assign(count=1, weight_kg=1e-8 * fish.length_mm**3 * random.lognormal(0, 0.05, len(fish)))
    landings = grid(year=YEARS, region=["N", "S", "W", "X"], vessel=boats)
    hauls = grid(year=YEARS[1:], gear=["a", "b", "c"], vessel=boats, target=["fluke", "scup", "squid"])
    trawled, estimates = grid(year=YEARS, gear=["a", "b", "c"], vessel=boats), grid(year=YEARS, vessel=boats)

    def amounts(frame, *columns):
        return frame.assign(**{column: random.integers(300, 900, len(frame)) for column in columns})

    return {
        "trips": trips,
        "catch": catch.assign(kept_n=random.integers(1, 30, len(catch))).reset_index(drop=True),
        "fish": fish.assign(dealer=fish.vessel + " co", trip_id=fish.index // 6),
        "landings": amounts(landings, "weight_kg"),
        "hauls": amounts(hauls, "kept_lb", "discarded_lb").assign(trip_id=hauls.index),
        "trawled": amounts(trawled, "weight_kg"),
        "headboat": amounts(estimates, "landings_n", "discards_n", "landings_var", "discards_var"),
        "charter": amounts(estimates, "landings_n", "discards_n", "landings_var", "discards_var"),
        "survey": amounts(grid(year=YEARS), "value"),
    }


def plant(frame, where, role="vessel", **values):
    """Give some rows to two businesses, and put their values in the first of those rows."""
    rows = frame.query(where).index
    frame.loc[rows, role] = [PAIR[row // 6 % 2] if "trip_id" in frame else PAIR[row % 2] for row in rows]
    for column, total in values.items():
        frame.loc[rows[0], column] += total - frame.loc[rows, column].sum()
    return rows


def planted_files():
    """Each cell of two businesses adds up to a number in TELLTALES."""
    files = clean_files()
    trips, catch = files["trips"], files["catch"]
    trips.loc[plant(trips, "area == 'west' and year == 2002 and month == 6 and vessel < 'boat 3'"), "latitude"] = 11.1
    for where in ("area == 'north'", "area == 'east' and year == 2004"):
        rows = plant(trips, where)
        catch.loc[catch.trip_id.isin(rows) & (catch.species == "snapper"), "kept_n"] = 50 * 3917
    plant(files["fish"], "year == 2003 and region == 'W'", count=71_713)
    plant(files["fish"], "year == 2005 and region == 'S'", "dealer", count=72_727)
    plant(files["landings"], "year == 2006 and region == 'N'", weight_kg=73_739)
    plant(files["hauls"], "year == 2004 and gear == 'b'", kept_lb=74_747, discarded_lb=75_751)
    plant(files["trawled"], "year == 2007 and gear == 'c'", weight_kg=76_761_000)
    plant(files["headboat"], "year == 2004", landings_n=77_773, discards_n=78_787)
    plant(files["charter"], "year == 2001", landings_n=79_793)
    return files


TELLTALES = [3917, 71_713, 72_727, 73_739, 74_747, 75_751, 76_761, 77_773, 78_787, 79_793]
