"""What a data workshop receives about one simulated stock: an extract from each programme that samples it."""

from pathlib import Path

import numpy as np
import pandas as pd

from fishhouse.examples.life_history.simulate import readings
from fishhouse.examples.workshop import stock as true
from fishhouse.examples.workshop.last_assessment import data_file

LB_PER_TONNE = 2204.6226
SNAPPER, OTHER_SPECIES = 9900000005, 9900000006
STATES = {"Florida": 0.6, "South Carolina": 0.25, "North Carolina": 0.15}
GEARS = {"handline": 0.85, "diving": 0.15}
STRATA = pd.DataFrame({"STRATUM": [1, 2, 3], "AREA_KM2": [5000, 3000, 2000], "density": [0.6, 1.8, 0.8]})
KG_A_TOW_PER_TONNE = 0.001
ANGLER_TRIPS = {5: 20_000, 7: 80_000}  # in a wave, on charter and private boats
Random = np.random.Generator


def write(data_folder: Path) -> None:
    random, stock = np.random.default_rng(1), true.stock()
    truth = stock.truth
    port, survey = _port_samples(stock, random), _survey_fish(stock, random)
    trips, catch = _interviews(truth, random)
    extracts = {
        "dealer_reports": _dealer_reports(truth, random),
        "observed_trips": _observed_trips(truth, random),
        "angler_trips": trips,
        "angler_catch": catch,
        "logbooks": _logbooks(truth, random),
        "strata": STRATA.drop(columns="density"),
        "tows": _tows(truth, random),
        "fish": pd.concat([port, survey]),
        "readings": readings(random, random.choice(port.AGE.dropna(), 400, replace=False)),
    }
    for name, frame in extracts.items():
        frame.to_csv(data_folder / f"simulated_workshop_{name}.csv", index=False)
    (data_folder / "simulated_workshop_data.ss").write_text(data_file(truth), encoding="utf-8")


def _each_year(truth: pd.DataFrame, n: int) -> pd.DataFrame:
    return truth.loc[truth.index.repeat(n)].reset_index().rename(columns={"year": "YEAR"})


def _dealer_reports(truth: pd.DataFrame, random: Random) -> pd.DataFrame:
    """A census: five dealers in each state share its landings."""
    cells = pd.MultiIndex.from_product([true.YEARS, STATES, GEARS, range(5)], names=["YEAR", "STATE", "GEAR", "n"])
    rows = cells.to_frame(index=False)
    share = rows.STATE.map(STATES) * rows.GEAR.map(GEARS) * random.gamma(8, 1, len(rows))
    pounds = share / share.groupby(rows.YEAR).transform("sum") * rows.YEAR.map(truth.landings_mt) * LB_PER_TONNE
    dealers = "SIM-" + rows.STATE.str[0] + rows.n.astype(str)
    return rows.drop(columns="n").assign(DEALER=dealers, POUNDS=pounds.round())


def _observed_trips(truth: pd.DataFrame, random: Random) -> pd.DataFrame:
    trips = _each_year(truth, 40)
    kept = random.gamma(2, 250, len(trips))
    discarded = kept * trips.discards_mt / trips.landings_mt * random.gamma(1.5, 1 / 1.5, len(trips))
    vessels = random.integers(101, 131, len(trips))
    return trips[["YEAR"]].assign(
        TRIP_ID=trips.index, VESSEL=vessels, KEPT_LB=kept.round(), DISCARDED_LB=discarded.round()
    )


def _interviews(truth: pd.DataFrame, random: Random) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Six interviews at each of ten sites, in every wave and mode."""
    cells = [true.YEARS, range(1, 7), ANGLER_TRIPS, range(10), range(6)]
    rows = pd.MultiIndex.from_product(cells, names=["YEAR", "WAVE", "MODE_FX", "site", "angler"]).to_frame(index=False)
    yearly, effort = truth.loc[rows.YEAR].reset_index(), 6 * sum(ANGLER_TRIPS.values())
    luck = random.gamma(3, 1 / 3, len(rows) // 6).repeat(6) * random.gamma(1, 1, len(rows))
    stratum = rows.YEAR * 100 + rows.WAVE * 10 + rows.MODE_FX
    trips = rows[["YEAR", "WAVE", "MODE_FX"]].assign(
        ID_CODE=rows.index + 10**9, STRAT_ID=stratum, PSU_ID=stratum * 10 + rows.site, ST=12, SUB_REG=6, AREA_X=2
    )
    trips = trips.assign(MONTH=2 * rows.WAVE, WP_INT=(rows.MODE_FX.map(ANGLER_TRIPS) / 60).round(3))
    kept = random.poisson(luck * yearly.angler_landings_n / effort)
    weight = kept * 1000 * yearly.angler_landings_mt / yearly.angler_landings_n * random.gamma(25, 0.04, len(rows))
    catch = trips[["ID_CODE"]].assign(SP_CODE=SNAPPER, WP_CATCH=trips.WP_INT, LANDING=kept, WGT_AB1=weight.round(2))
    catch["RELEASE"] = random.poisson(luck * yearly.angler_discards_n / effort)
    none = catch.LANDING + catch.RELEASE == 0
    catch.loc[none, ["SP_CODE", "RELEASE"]] = OTHER_SPECIES, 1
    return trips, catch


def _logbooks(truth: pd.DataFrame, random: Random) -> pd.DataFrame:
    """Better vessels replace poorer ones over the years, which the nominal catch rate mistakes for more fish."""
    trips = _each_year(truth, 300)
    vessel = (random.uniform(0, 18, len(trips)) + 0.6 * (trips.YEAR - true.YEARS[0])).astype(int)
    quarter, hours = random.integers(1, 5, len(trips)), random.integers(6, 30, len(trips))
    rate = trips.legal_n / truth.legal_n.mean() * np.exp(0.03 * vessel) * np.array([0.8, 1.2, 1.1, 0.9])[quarter - 1]
    fish = 2 * rate * hours * random.lognormal(0, 0.6, len(trips)) * (random.random(len(trips)) < 0.7)
    return trips[["YEAR"]].assign(
        TRIP_ID=trips.index, VESSEL=101 + vessel, QUARTER=quarter, HOURS=hours, FISH=np.ceil(fish)
    )


def _tows(truth: pd.DataFrame, random: Random) -> pd.DataFrame:
    tows = _each_year(truth, 30).merge(STRATA, how="cross")
    mean = KG_A_TOW_PER_TONNE * tows.biomass_mt * tows.density
    weight = random.gamma(1.5, mean / 1.5 / 0.7) * (random.random(len(tows)) < 0.7)
    return tows[["YEAR", "STRATUM"]].assign(TOW_ID=tows.index, SPECIES="snapper", WEIGHT_KG=weight.round(2))


def _port_samples(stock: true.Stock, random: Random) -> pd.DataFrame:
    """Twelve landed fish from each of 45 trips a year. Half are aged."""
    fish = _sampled(stock.caught * true.IS_LEGAL, 540, random)
    trips = fish.index // 12
    states = random.choice(list(STATES), trips.max() + 1)[trips]
    fish = fish.assign(PROGRAM="Port", TRIP_ID=trips, VESSEL=101 + trips % 30, STATE=states)
    return fish.assign(AGE=fish.AGE.where(fish.index % 2 == 0).astype("Int64"))


def _survey_fish(stock: true.Stock, random: Random) -> pd.DataFrame:
    fish = _sampled(stock.alive, 60, random)
    chance = 1 / (1 + np.exp(-true.MATURITY_SLOPE * (fish.FORK_LENGTH - true.HALF_MATURE_MM)))
    stage = np.where(random.random(len(fish)) < chance, "Mature", "Immature")
    return fish.assign(PROGRAM="Survey", TRIP_ID=10_000 + fish.index // 6, VESSEL=901 + fish.index % 4, STAGE=stage)


def _sampled(numbers: np.ndarray, n: int, random: Random) -> pd.DataFrame:
    years = [true.sample(fish, n, random).assign(YEAR=year) for year, fish in zip(true.YEARS, numbers, strict=True)]
    fish = pd.concat(years, ignore_index=True)
    return fish.assign(WEIGHT_G=(1.6e-5 * fish.FORK_LENGTH**3 * random.lognormal(0, 0.08, len(fish))).round())
