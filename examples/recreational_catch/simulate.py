"""A simulated dockside survey of anglers, in the layout of MRIP's public files, and a porgy that they catch."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

YEARS = range(2007, 2025)
STATES = (37, 45)
PORGY, OTHERS = 9900000001, (9900000002, 9900000003, 9900000004)
MODES = pd.DataFrame(
    {"MODE_FX": [4, 5, 7], "trips": [9e3, 14e3, 120e3], "offshore": [0.9, 0.7, 0.4], "fish": [2.6, 2.0, 1.1]}
)
"""For headboats, charter boats and private boats: trips in a wave, the share offshore, and porgies on such a trip."""
KG_A_FISH = 0.9


def write(data_folder: Path) -> None:
    random = np.random.default_rng(3)
    trips = pd.concat([interviews(year, STATES, 8, random) for year in YEARS], ignore_index=True)
    trips = trips[(trips.YEAR != 2020) | (trips.WAVE != 2)]  # a spring in which nobody could be interviewed
    lucky = trips[(trips.YEAR == 2011) & (trips.MODE_FX == 7) & (trips.AREA_X == 2)].WP_INT.idxmax()
    trips.loc[lucky, "kept"] = 60  # a boatload, reported at a site that is seldom visited
    catch = catches(trips, random)
    trips.filter(regex="^[A-Z]").to_csv(data_folder / "simulated_angler_trips.csv", index=False)
    catch.to_csv(data_folder / "simulated_angler_catch.csv", index=False)
    _sizes(trips, random).to_csv(data_folder / "simulated_angler_sizes.csv", index=False)
    landed = (trips.kept * trips.WP_INT)[(trips.AREA_X == 2) & (trips.YEAR < 2019)].groupby(trips.YEAR).sum()
    earlier = landed * 0.8 * random.lognormal(0, 0.04, len(landed))  # before effort was recalibrated
    earlier.round().rename("LANDINGS_N").to_csv(data_folder / "simulated_previous_angler_landings.csv")


def interviews(year: int, states: Sequence[int], psus: float, random: np.random.Generator) -> pd.DataFrame:
    """A year's interviews, at about `psus` days at a site in each stratum, with the porgies `kept` and `released`."""
    strata = pd.MultiIndex.from_product([range(1, 7), states], names=["WAVE", "ST"]).to_frame(index=False)
    strata = strata.merge(MODES, how="cross")
    strata = strata.assign(YEAR=year, STRAT_ID=[f"{year}S{n:04}" for n in strata.index])
    strata["days"] = 2 + random.poisson(psus - 2, len(strata))
    sites = strata.loc[strata.index.repeat(strata.days)].reset_index(drop=True)
    sites["PSU_ID"] = [f"{year}P{n:06}" for n in sites.index]
    sites["met"] = 1 + random.poisson(4, len(sites))
    season = 1 + 0.6 * np.sin((sites.WAVE - 2) * np.pi / 3)
    effort = sites.trips * season * 1.015 ** (year - 2015) * random.lognormal(-0.125, 0.5, len(sites))
    sites["WP_INT"] = (effort / sites.days / sites.met).round(4)
    sites["luck"] = random.gamma(2, 0.5, len(sites))
    trips = sites.loc[sites.index.repeat(sites.met)].reset_index(drop=True)
    is_offshore = random.random(len(trips)) < trips.offshore
    caught = random.poisson(trips.fish * trips.luck * np.where(is_offshore, 1, 0.05) * random.gamma(1, 1, len(trips)))
    kept = random.binomial(caught, 0.65 if year < 2014 else 0.35)  # a size limit
    return trips.assign(
        ID_CODE=year * 10**12 + trips.index,
        VAR_ID=trips.STRAT_ID,
        SUB_REG=6,
        MONTH=2 * trips.WAVE - random.integers(0, 2, len(trips)),
        AREA_X=np.where(is_offshore, 2, 1),
        kept=kept,
        released=caught - kept,
    )


def catches(trips: pd.DataFrame, random: np.random.Generator) -> pd.DataFrame:
    """A row per interview and species caught, and one with a blank species for an interview that caught nothing."""
    parts = [trips.assign(SP_CODE=PORGY)]
    for species in OTHERS:
        kept, released = random.poisson(0.15, (2, len(trips)))
        parts.append(trips.assign(SP_CODE=species, kept=kept, released=released))
    columns = ["ID_CODE", "SP_CODE", "WP_INT", "kept", "released"]
    caught = pd.concat([part.loc[part.kept + part.released > 0, columns] for part in parts])
    empty = trips[~trips.ID_CODE.isin(caught.ID_CODE)].assign(SP_CODE=np.nan, kept=0, released=0)
    rows = pd.concat([caught, empty[columns]]).sort_values("ID_CODE", kind="stable").astype({"SP_CODE": "Int64"})
    rows["WGT_AB1"] = (rows.kept * KG_A_FISH * random.lognormal(0, 0.2, len(rows))).round(2)
    return rows.rename(columns={"WP_INT": "WP_CATCH", "kept": "LANDING", "released": "RELEASE"})


def _sizes(trips: pd.DataFrame, random: np.random.Generator) -> pd.DataFrame:
    """Landed fish. For-hire boats, which are sampled hardest, land the largest."""
    fish = trips.loc[trips.index.repeat(trips.kept.clip(upper=10))]
    usual = np.where(fish.MODE_FX == 7, 320, 365) + np.where(fish.YEAR < 2014, 0, 35)
    return fish[["YEAR", "ST", "SUB_REG", "MODE_FX", "AREA_X", "ID_CODE"]].assign(
        SP_CODE=PORGY,
        LNGTH=(usual * random.lognormal(0, 0.12, len(fish))).round(),
        LNGTH_IMP=(random.random(len(fish)) < 0.2).astype(int),
        WP_SIZE=(fish.WP_INT * fish.kept / fish.kept.clip(upper=10)).round(4),
    )
