"""Simulated samples of a reef fish whose ages overlap widely in length, and that grows differently in two regions."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

YEARS = range(2015, 2025)
AGES = np.arange(15)
GROWTH = {"EAST": (320, 0.6, -0.9, 15), "WEST": (400, 0.45, -0.8, 12)}  # linf, k, t0, slope
LENGTH_CV = 0.12
TOTAL_MORTALITY = 0.4
HALF_SELECTED_AGE = {"COMMERCIAL": 2.5, "HEADBOAT": 1.2, "PRIVATE": 1.6, "CHARTER": 2.0, "SURVEY": 0.3}
FISHERIES = [(fleet, region) for fleet in ("COMMERCIAL", "HEADBOAT") for region in GROWTH]
SMALL_FISHERIES = [("PRIVATE", "EAST"), ("PRIVATE", "WEST"), ("CHARTER", "WEST")]


def write(data_folder: Path) -> None:
    lengths, ages = samples(YEARS, FISHERIES, HALF_SELECTED_AGE)
    few, _ = samples(YEARS, SMALL_FISHERIES, HALF_SELECTED_AGE, measured=250)
    pd.concat([lengths, few]).to_csv(data_folder / "simulated_dockside_lengths.csv", index=False)
    ages.to_csv(data_folder / "simulated_spine_ages.csv", index=False)


def samples(
    years: range, fisheries: Sequence[tuple[str, str]], selection: dict[str, float], measured: int = 600
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Length frequencies of about `measured` fish a year from each fishery, and a survey's aged and weighed fish."""
    random = np.random.default_rng(1)
    year_classes = random.lognormal(0, 0.5, len(years) + len(AGES))

    def draw(year: int, fleet: str, region: str, n: int) -> pd.DataFrame:
        caught = year_classes[year - years[0] + AGES[::-1]] * np.exp(-TOTAL_MORTALITY * AGES)
        caught /= 1 + np.exp(-2 * (AGES - selection[fleet]))
        age = random.choice(AGES, n, p=caught / caught.sum())
        linf, k, t0, slope = GROWTH[region]
        length = (linf + slope * age) * (1 - np.exp(-k * (age - t0))) * random.normal(1, LENGTH_CV, n)
        return pd.DataFrame({"YEAR": year, "FLEET": fleet, "REGION": region, "FORK_LENGTH": length.round(), "AGE": age})

    sizes = {(year, *fishery): int(measured * random.uniform(0.3, 1.7)) for year in years for fishery in fisheries}
    dockside = pd.concat([draw(*cell, n) for cell, n in sizes.items()]).drop(columns="AGE")
    aged = pd.concat([draw(year, "SURVEY", region, 250) for year in years for region in GROWTH]).drop(columns="FLEET")
    aged["WEIGHT_G"] = (2.1e-5 * aged.FORK_LENGTH**3 * random.lognormal(0, 0.09, len(aged))).round()
    return dockside.value_counts(sort=False).reset_index(name="FREQUENCY"), aged
