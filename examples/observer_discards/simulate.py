"""A simulated trawl fleet that takes butterfish mostly as bycatch. Observers see a few trips; captains underreport."""

from pathlib import Path

import numpy as np
import pandas as pd

YEARS = np.arange(2010, 2025)
OBSERVED_FROM = 2015
TRIPS_A_YEAR, HAULS_A_TRIP, COVERAGE = 1500, 4, 0.08
SIZE_SPLIT_LB = 600
TONNES_PER_LB = 0.00045359237
# Each target's share of the trips, its butterfish per haul (lb), and the share of that which is kept.
TARGETS = pd.DataFrame(
    [
        ("Squid", 0.4, 300, 0.25),
        ("Fluke", 0.25, 40, 0.3),
        ("Silver hake", 0.25, 150, 0.3),
        ("Butterfish", 0.1, 1500, 0.8),
    ],
    columns=["target", "share", "catch_lb", "kept_share"],
)


def write(data_folder: Path) -> None:
    random, others = np.random.default_rng(1), np.random.default_rng(2)
    hauls = _hauls(random)
    trips = hauls.groupby(["trip_id", "year", "month"], as_index=False)[["kept_lb", "discarded_lb"]].sum()
    trips["half"], trips["trip_class"] = (
        (trips.month + 5) // 6,
        np.where(trips.kept_lb > SIZE_SPLIT_LB, "large", "small"),
    )

    landings = trips.groupby(["year", "half", "trip_class"]).kept_lb.sum() * TONNES_PER_LB
    landings.round(2).rename("landings_mt").to_csv(data_folder / "simulated_trawl_landings.csv")

    recent = trips[trips.year >= OBSERVED_FROM]
    reports = recent.assign(discarded_lb=(recent.discarded_lb * random.beta(1, 4, len(recent))).round())
    answered = others.random(len(reports)) < 0.8
    reports = reports.assign(discarded_lb=reports.discarded_lb * answered, other_discarded_lb=200 * answered)
    reports.drop(columns=["half", "trip_class"]).to_csv(data_folder / "simulated_vessel_trip_reports.csv", index=False)

    missed = (recent.year == 2020) & (recent.half == 1) & (recent.trip_class == "large")  # a cell that must borrow
    sampled = recent.trip_id[(random.random(len(recent)) < COVERAGE) & ~missed]
    records = _catch_records(hauls[hauls.trip_id.isin(sampled)], random)
    records.to_csv(data_folder / "simulated_observer_catch.csv", index=False)
    _lengths(hauls[hauls.trip_id.isin(sampled)], others).to_csv(
        data_folder / "simulated_observer_lengths.csv", index=False
    )


def _lengths(hauls: pd.DataFrame, random: np.random.Generator) -> pd.DataFrame:
    """Ten fish of each trip that caught any. The crew keeps half of those of 15 cm, and nearly all larger ones."""
    trips = hauls[hauls.kept_lb + hauls.discarded_lb > 0].drop_duplicates("trip_id")
    fish = trips.loc[trips.index.repeat(10), ["year", "trip_id", "vessel"]]
    length = random.normal(142, 26, len(fish)).clip(60, 220).round(-1)
    kept = random.random(len(fish)) < 1 / (1 + np.exp((150 - length) / 8))
    return fish.assign(length_mm=length, disposition=np.where(kept, "kept", "discarded"))


def _hauls(random: np.random.Generator) -> pd.DataFrame:
    n = len(YEARS) * TRIPS_A_YEAR
    trips = TARGETS.sample(n, replace=True, weights="share", random_state=random).reset_index(drop=True)
    trips = trips.assign(
        trip_id=[f"T{number:05d}" for number in range(n)],
        year=YEARS.repeat(TRIPS_A_YEAR),
        month=random.integers(1, 13, n),
        vessel=random.integers(100, 180, n),
        luck=random.lognormal(0, 0.9, n) * (random.random(n) < 0.8),
        kept_share=random.beta(3 * trips.kept_share, 3 * (1 - trips.kept_share)) * (random.random(n) < 0.85),
    )
    hauls = trips.loc[trips.index.repeat(HAULS_A_TRIP)].assign(haul=np.tile(np.arange(HAULS_A_TRIP) + 1, n))
    catch = hauls.catch_lb * hauls.luck * (1 + 0.4 * np.sin(hauls.year / 2)) * random.gamma(2, 0.5, len(hauls))
    return hauls.assign(
        kept_lb=(catch * hauls.kept_share).round(), discarded_lb=(catch * (1 - hauls.kept_share)).round()
    )


def _catch_records(hauls: pd.DataFrame, random: np.random.Generator) -> pd.DataFrame:
    """A row per haul, species and disposition, as the Northeast observer program keeps them."""
    headers = {"year": "YEAR", "month": "MONTH", "trip_id": "TRIPID", "haul": "HAULNUM"}
    headers |= {"vessel": "HULLNUM1", "target": "TARGSPEC1"}
    watched = (random.random(len(hauls)) < 0.97).astype(int)
    keys = hauls[list(headers)].rename(columns=headers).assign(AREA=616, NEGEAR="050", OBSRFLAG=watched)
    records = pd.concat(
        [
            keys.assign(NESPP4="0511", CATDISP=1, FISHDISP="100", HAILWT=hauls.kept_lb.to_numpy()),
            keys.assign(NESPP4="0510", CATDISP=0, FISHDISP="001", HAILWT=hauls.discarded_lb.to_numpy()),
            keys.assign(NESPP4="8010", CATDISP=1, FISHDISP="100", HAILWT=random.lognormal(7, 0.8, len(hauls)).round()),
        ]
    )
    return records[records.HAILWT > 0].sort_values(["TRIPID", "HAULNUM"])
