"""A simulated video survey. It spreads to deeper, poorer ground, so the nominal rate hides a known recovery."""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.special import expit

YEARS = np.arange(2011, 2025)
UNSAMPLED = 2020
SETS_PER_YEAR = 260
SHELF = pd.DataFrame(
    {"inner": [-80.2, -80.75, -80.8, -79.8, -78.3, -76.7], "outer": [-79.95, -80.15, -80.05, -79.1, -77.4, -75.9]},
    index=[28.0, 29.5, 31.0, 32.2, 33.3, 34.4],
)
"""The longitudes of the inner and outer edges of the survey, by latitude."""
RELIEF = pd.DataFrame({"count": [-0.3, 0, 0.4], "empty": [0.3, -0.9, -1.6]}, index=["low", "moderate", "high"])
CLARITY = {"clear": 0.0, "hazy": -0.25, "turbid": -0.8}


def write(data_folder: Path) -> None:
    random = np.random.default_rng(2)
    truth = pd.DataFrame(
        {"year": YEARS, "abundance": np.exp(expit((YEARS - 2017) / 1.5) + random.normal(0, 0.07, len(YEARS)))}
    )
    year = np.repeat(YEARS[YEARS != UNSAMPLED], SETS_PER_YEAR)
    n, progress = len(year), (year - YEARS[0]) / (len(YEARS) - 1)
    latitude, offshore = random.uniform(28, 34.4, n), random.beta(1.3 + 1.5 * progress, 3 - 1.7 * progress)
    inner, outer = (np.interp(latitude, SHELF.index, SHELF[edge]) for edge in SHELF)
    depth = (16 + 80 * offshore**1.4 + random.normal(0, 2, n)).round()
    relief = random.choice(RELIEF.index, n, p=[0.45, 0.35, 0.2])
    clarity = pd.Series(random.choice(list(CLARITY), n, p=[0.5, 0.35, 0.15]))
    effect = RELIEF["count"][relief].to_numpy() + clarity.map(CLARITY) - 2.2 * np.log(depth / 34) ** 2
    mean = 5 * truth.set_index("year").abundance[year].to_numpy() * np.exp(effect - 0.5 * (latitude >= 32))
    occupied = random.random(n) > expit(RELIEF["empty"][relief].to_numpy())
    sets = {
        "SET": np.arange(n) + 1,
        "YEAR": year,
        "LAT": latitude.round(3),
        "LON": (inner + offshore * (outer - inner)).round(3),
        "DEPTH": np.where(random.random(n) < 0.005, np.nan, depth),  # the sounder failed on a few
        "RELIEF": relief,
        "CLARITY": clarity,
        "CURRENT": random.choice(["toward", "across", "away"], n),
        "FISH": occupied * random.poisson(mean * random.gamma(1.2, 1 / 1.2, n)),
    }
    for name, rows in {"sets": pd.DataFrame(sets), "truth": truth}.items():
        rows.to_csv(data_folder / f"simulated_video_{name}.csv", index=False, float_format="%.6g")
