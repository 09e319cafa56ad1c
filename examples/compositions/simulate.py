"""Simulated port samples of a snapper. The state that lands most is sampled least, and has the smallest fish."""

from pathlib import Path

import numpy as np
import pandas as pd

YEARS = np.arange(2013, 2025)
AGES = np.arange(1, 19)
STATES = {"FL": (10, 420_000, 0.62), "NC": (34, 300_000, 0.34), "SC": (20, 220_000, 0.44)}  # trips, pounds, mortality
HANDLINES = ("LINES HAND", "REEL, ELECTRIC OR HYDRAULIC")
OTHER_GEAR = "SPEARS"
FLAWS = {
    "BIAS_TYPE": "SIZE BIAS",
    "IS_RANDOM": "NO",
    "FISHING_MODE": "HEADBOAT",
    "SAMPLE_METHOD_TYPE": "QUOTA SAMPLING",
    "INT_TYPE": "OBSERVER",
    "LAND_STANDARD_GEAR_NAME": "NOT CODED",
    "LENGTH_TYPE1": "STANDARD LENGTH",
}


def write(data_folder: Path) -> None:
    random = np.random.default_rng(4)
    year_classes = random.lognormal(0, 0.5, len(YEARS) + len(AGES))
    trips = _trips(random)
    samples = [_measure(trip, year_classes, random) for trip in trips.to_dict("records")]
    ids, length, age = map(np.concatenate, zip(*samples, strict=True))
    fish = pd.DataFrame({"ID": ids, "LENGTH1_MM": length, "QUANTITY": 1, "AGE": age})
    trips.merge(fish, on="ID").to_csv(data_folder / "simulated_port_samples.csv", index=False)
    landings = [
        {"YEAR": year, "STATE": state, "FLEET": "handline", "POUNDS": round(pounds * random.lognormal(0, 0.2))}
        for year in YEARS
        for state, (_, pounds, _) in STATES.items()
    ]
    pd.DataFrame(landings).to_csv(data_folder / "simulated_port_landings.csv", index=False)


def _trips(random: np.random.Generator) -> pd.DataFrame:
    """Interviews, a few of them with each of the flaws that get a sample excluded."""
    cells = [
        (year, state, gear)
        for year in YEARS
        for state, (interviews, _, _) in STATES.items()
        for gear, mean in (*((gear, interviews / 2) for gear in HANDLINES), (OTHER_GEAR, 2))
        for _ in range(4 + random.poisson(mean))
        if (year, state) != (2020, "SC")  # a year in which one state could not sample
    ]
    trips = pd.DataFrame(cells, columns=["YEAR", "SAMPLE_AREA_STATE_CODE", "LAND_STANDARD_GEAR_NAME"])
    n = len(trips)
    trips = trips.assign(
        ID=np.arange(100_001, 100_001 + n),
        LANDING_AREA_STATE_CODE=trips.SAMPLE_AREA_STATE_CODE.where(random.random(n) < 0.9),
        VESSEL_ID=[f"SIM{number:03d}" for number in random.integers(0, 150, n)],
        OBS_STANDARD_SPECIES_CODE="SNAPPER",
        FISHING_MODE="COMMERCIAL",
        INT_TYPE="DOCKSIDE",
        BIAS_TYPE="NO BIAS KNOWN",
        IS_RANDOM="YES",
        SAMPLE_METHOD_TYPE="LANDED UNSORTED",
        LENGTH_TYPE1=random.choice(["FORK LENGTH", "TOTAL LENGTH"], n, p=[0.8, 0.2]),
        TRIP_POUNDS=np.where(random.random(n) < 0.93, random.lognormal(6.2, 0.6, n).round(), np.nan),
    )
    for column, flaw in FLAWS.items():
        trips.loc[random.random(n) < 0.008, column] = flaw
    return trips


def _measure(trip: dict, year_classes: np.ndarray, random: np.random.Generator) -> tuple[np.ndarray, ...]:
    """Each fish's trip, length and age. Samplers take otoliths more readily from large ones, and from handlines."""
    mortality = STATES[trip["SAMPLE_AREA_STATE_CODE"]][2]
    selectivity = 1 / (1 + np.exp(-2 * (AGES - 3)))
    strength = year_classes[trip["YEAR"] - YEARS[0] - AGES + len(AGES)]
    abundance = strength * selectivity * np.exp(-mortality * AGES)
    age = random.choice(AGES, random.integers(15, 50), p=abundance / abundance.sum())
    fork = 490 * (1 - np.exp(-0.17 * (age + 2))) * random.lognormal(0, 0.08, len(age))
    recorded = {"FORK LENGTH": fork, "TOTAL LENGTH": (fork - 2) / 0.89, "STANDARD LENGTH": 0.9 * fork}
    is_aged = (random.random(len(age)) < 0.35 * (fork / 330) ** 2) & (trip["LAND_STANDARD_GEAR_NAME"] in HANDLINES)
    length = recorded[trip["LENGTH_TYPE1"]].round()
    return np.full(len(age), trip["ID"]), length, np.where(is_aged, age, np.nan)
