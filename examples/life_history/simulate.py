"""Simulated samples of a snapper whose fishery has a size limit, and whose true life history is known."""

from pathlib import Path

import numpy as np
import pandas as pd

YEARS = np.arange(2013, 2025)
LINF, K, T0, LENGTH_CV = 800, 0.2, -0.4, 0.11
OLDEST, TOTAL_MORTALITY = 26, 0.28
HALF_MATURE_MM, MATURITY_SLOPE = 340, 0.03
READING_CV = 0.07


def write(data_folder: Path) -> None:
    random = np.random.default_rng(1)
    fish = aged_fish(random, fishery=6000, survey=600)
    fish.to_csv(data_folder / "simulated_aged_fish.csv", index=False)
    twice = readings(random, random.choice(fish.CALENDAR_AGE, 600, replace=False)).astype(object)
    twice.loc[random.choice(600, 9, replace=False), "SECOND_READER"] = "X"
    twice.to_csv(data_folder / "simulated_second_readings.csv", index=False)


def aged_fish(random: np.random.Generator, fishery: int, survey: int) -> pd.DataFrame:
    """The fishery lands only fish of legal size. The survey keeps all of age 1 or more, and stages them."""
    n = 3 * fishery + survey
    ages = np.arange(1, OLDEST + 1)
    survival = np.exp(-TOTAL_MORTALITY * ages)
    age, year, month = (
        random.choice(ages, n, p=survival / survival.sum()),
        random.choice(YEARS, n),
        random.integers(1, 13, n),
    )
    length = LINF * (1 - np.exp(-K * (age + (month - 0.5) / 12 - T0))) * random.normal(1, LENGTH_CV, n)
    length = length.round()
    is_survey, boat = np.arange(n) < survey, random.integers(1, 25, n)
    is_mature = random.random(n) < 1 / (1 + np.exp(-MATURITY_SLOPE * (length - HALF_MATURE_MM)))
    fish = pd.DataFrame(
        {
            "YEAR": year,
            "MONTH": month,
            "PROGRAM": np.where(is_survey, "Survey", "Fishery"),
            "VESSEL": np.where(is_survey, boat % 4 + 901, boat + 100),
            "SEX": random.choice(["F", "M"], n),
            "FORK_LENGTH": length,
            "WEIGHT_G": (1.6e-5 * length**3 * random.lognormal(0, 0.08, n)).round(),
            "CALENDAR_AGE": age,
            "STAGE": np.where(is_survey, np.where(is_mature, "Mature", "Immature"), ""),
        }
    )
    fish.insert(2, "TRIP_ID", (fish.YEAR * 100 + fish.MONTH // 3) * 1000 + fish.VESSEL)
    is_legal = length >= np.where(year < 2019, 18, 20) * 25.4
    return fish[is_survey | is_legal].head(fishery + survey)


def readings(random: np.random.Generator, ages: np.ndarray) -> pd.DataFrame:
    """Two unbiased readers, whose errors grow with age."""
    errors = random.normal(0, READING_CV * (ages + 0.5), (2, len(ages)))
    first, second = np.maximum(ages + errors.round(), 0).astype(int)
    return pd.DataFrame({"FIRST_READER": first, "SECOND_READER": second})
