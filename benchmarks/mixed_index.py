"""An index with random effects from simulated logbooks: 40,000 trips, with 100 vessels and year by area random.

A scale of 5 gives 200,000 trips.
"""

from pathlib import Path

import numpy as np
import pandas as pd

ANSWER = "SELECT year, value, cv FROM snapper.annual"
TOLERANCE = 5e-3  # the peers stop short of the maximum, and take their second derivatives by rough differences

TRIPS = 40_000
LEVELS = {"year": (25, 0.4), "month": (12, 0.3), "area": (8, 0.4), "vessel": (100, 0.6)}
"""Each factor's levels and the standard deviation of their effects."""
YEAR_BY_AREA_SD = 0.25

PROJECT = """
[sources.trips]
kind = "trips"
files = "trips.csv"
extra = ["fish"]
simulated = true

[analyses.snapper]
method = "cpue_index"
trips = "trips"
count = "fish"
factors = ["month", "area"]
selection = "all"
random = ["vessel", "year:area"]
"""


def write_project(folder: Path, scale: float = 1) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    random, n = np.random.default_rng(1), round(TRIPS * scale)
    trips = pd.DataFrame({factor: random.integers(0, size, n) for factor, (size, _) in LEVELS.items()})
    effect = sum(random.normal(0, sd, size)[trips[factor]] for factor, (size, sd) in LEVELS.items())
    effect += random.normal(0, YEAR_BY_AREA_SD, (LEVELS["year"][0], LEVELS["area"][0]))[trips.year, trips.area]
    trips = trips.assign(anglers=random.integers(5, 60, n), hours=random.integers(4, 13, n))
    rate = 0.2 * np.exp(0.6 * effect + random.normal(0, 0.9, n))
    fish = (random.logistic(size=n) < effect + 0.3) * np.ceil(rate * trips.anglers * trips.hours).astype(int)
    trips = trips.assign(year=trips.year + 2000, month=trips.month + 1, fish=fish)
    trips.to_csv(folder / "trips.csv", index_label="trip_id")
    (folder / "fishhouse.toml").write_text(PROJECT, encoding="utf-8")
