"""A simulated stratified trawl survey of a patchy fish that prefers middle depths and is easier to catch by day."""

from pathlib import Path

import numpy as np
import pandas as pd

YEARS = np.arange(1995, 2025)
SEASONS = {"SPRING": ("03-10", 7.0, 0.5), "FALL": ("09-15", 13.0, 1.0)}  # start, temperature, availability
STRATA = 16
SHELF_EDGES = (
    ((-75.4, -74.7, -73.8, -72.2, -70.2), (36.3, 38.1, 39.8, 40.7, 41.0)),
    ((-74.7, -73.9, -72.6, -71.5, -70.0), (36.2, 37.8, 39.1, 39.9, 39.9)),
)  # longitudes and latitudes of the shallowest tows, then of the deepest
AGES = np.arange(6)
FIRST_MEASURED = 2013
OLD_VESSEL_UNTIL = 2004
OLD_VESSEL_EFFICIENCY = 0.8


def write(data_folder: Path) -> None:
    random = np.random.default_rng(1)
    strata = pd.DataFrame(
        {
            "STRATUM": [f"{1010 + 10 * number:05d}" for number in range(STRATA)],
            "AREA_NMI2": random.integers(300, 2400, STRATA),
            "MID_DEPTH": np.tile([40, 80, 140, 240], STRATA // 4),
        }
    )
    tows = pd.concat(
        [_cruise(strata, year, season, random) for year in YEARS.tolist() for season in SEASONS], ignore_index=True
    )
    strata.to_csv(data_folder / "simulated_survey_strata.csv", index=False)
    _placed(tows).to_csv(data_folder / "simulated_survey_tows.csv", index=False)
    catch = _catch(tows, random)
    catch.to_csv(data_folder / "simulated_survey_catch.csv", index=False)
    _fish(catch.merge(tows), random).to_csv(data_folder / "simulated_survey_fish.csv", index=False)


def _cruise(strata: pd.DataFrame, year: int, season: str, random: np.random.Generator) -> pd.DataFrame:
    start, temperature, _ = SEASONS[season]
    allocation = np.maximum(random.poisson(strata.AREA_NMI2 / 200 + 3), 1)
    if year == 2020:  # a shortened survey
        allocation[-2:] = 1, 0
    stations = strata.loc[strata.index.repeat(allocation)]
    n = len(stations)
    return pd.DataFrame(
        {
            "CRUISE": f"{year}{start[:2]}",
            "STATION": np.arange(1, n + 1),
            "STRATUM": stations.STRATUM.to_numpy(),
            "SEASON": season,
            "VESSEL": "OLD" if year <= OLD_VESSEL_UNTIL else "NEW",
            "START": pd.Timestamp(f"{year}-{start}") + pd.to_timedelta(random.integers(0, 40 * 24 * 60, n), "min"),
            "DEPTH": (stations.MID_DEPTH.to_numpy() * random.uniform(0.7, 1.3, n)).round(),
            "BOTTEMP": random.normal(temperature, 2.2, n).round(1),
        }
    )


def _placed(tows: pd.DataFrame) -> pd.DataFrame:
    """Each four strata are a stretch of the Mid-Atlantic shelf, across which a tow lies as far out as it is deep."""
    random = np.random.default_rng(2)
    along = (tows.STRATUM.astype(int) - 1010) // 40 + random.random(len(tows))
    across = np.log(tows.DEPTH / 28) / np.log(312 / 28)
    inner, outer = (np.column_stack([np.interp(along, range(5), axis) for axis in edge]) for edge in SHELF_EDGES)
    longitude, latitude = (inner + across.to_numpy()[:, None] * (outer - inner)).round(3).T
    return tows.assign(LAT=latitude, LON=longitude)


def _catch(tows: pd.DataFrame, random: np.random.Generator) -> pd.DataFrame:
    abundance = 160 * np.exp(0.6 * np.sin((YEARS - YEARS[0]) / 4) + random.normal(0, 0.2, len(YEARS)))
    expected = (
        abundance[tows.START.dt.year - YEARS[0]]
        * tows.SEASON.map({season: availability for season, (_, _, availability) in SEASONS.items()})
        * np.exp(-(np.log(tows.DEPTH / 100) ** 2) - ((tows.BOTTEMP - 12) / 7) ** 2)
        * np.where(tows.START.dt.hour.between(7, 16), 1.5, 0.6)
        * np.where(tows.VESSEL == "OLD", OLD_VESSEL_EFFICIENCY, 1)
    )
    number = random.poisson(random.gamma(0.3, expected / 0.3))
    weight = (number * random.lognormal(np.log(0.045), 0.2, len(tows))).round(3)
    return tows[["CRUISE", "STATION"]].assign(SPECIES="butterfish", ABUNDANCE=number, BIOMASS=weight)[number > 0]


def _fish(catches: pd.DataFrame, random: np.random.Generator) -> pd.DataFrame:
    """Up to 40 lengths from nearly every catch, a quarter of them with an age. Age 0 is not yet caught in spring."""
    catches = catches[(catches.START.dt.year >= FIRST_MEASURED) & (random.random(len(catches)) < 0.98)]
    fish = catches.loc[catches.index.repeat(np.minimum(catches.ABUNDANCE, 40))]
    fish = fish.assign(YEAR=fish.START.dt.year)
    is_fall = (fish.SEASON == "FALL").to_numpy()
    year_classes = random.lognormal(0, 0.3, len(YEARS) + len(AGES))
    odds = year_classes[(fish.YEAR.to_numpy() - YEARS[0] + len(AGES))[:, None] - AGES] * np.exp(-1.2 * AGES)
    odds[~is_fall, 0] = 0
    age = (odds / random.exponential(size=odds.shape)).argmax(
        axis=1
    )  # each age with a chance in proportion to its odds
    length = 21 * (1 - np.exp(-0.75 * (age + np.where(is_fall, 0.9, 0.4)))) * random.lognormal(0, 0.09, len(age))
    fish = fish.assign(LENGTH_CM=length.round(), AGE=np.where(random.random(len(age)) < 0.25, age, np.nan))
    return (
        fish.groupby(["CRUISE", "STATION", "YEAR", "LENGTH_CM", "AGE"], dropna=False).size().reset_index(name="NUMLEN")
    )
