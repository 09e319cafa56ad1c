"""How well cpue_index recovers a known trend, and how often its limits hold it. Run it to print the manual's table.

Over 10 years the stock halves, while fishing shifts to the better of 12 vessels and hides the decline.
"""

from typing import Any

import numpy as np
import pandas as pd
from scipy.special import expit

from fishhouse.analysis.methods.cpue_index.delta import lognormal_limits
from fishhouse.analysis.methods.cpue_index.settings import Settings
from fishhouse.analysis.methods.cpue_index.standardize import standardize

TREND = np.linspace(0.35, -0.35, 10)
SKILL = np.linspace(-1, 1, 12)
MONTHS = 0.3 * np.sin(np.arange(12) * np.pi / 6)
SCENARIOS: list[dict[str, Any]] = [
    {"positive": "lognormal", "trips_per_year": 200},
    {"positive": "lognormal", "trips_per_year": 40},
    {"positive": "lognormal", "trips_per_year": 40, "penalty": "firth"},
    {"positive": "lognormal", "trips_per_year": 200, "variance": "correlated"},
    {"positive": "gamma", "trips_per_year": 200},
    {"positive": "poisson", "trips_per_year": 200},
    {"positive": "lognormal", "trips_per_year": 200, "vessel_year_sd": 0.3},
    {"positive": "lognormal", "trips_per_year": 200, "vessel_year_sd": 0.3, "random": ["year:vessel"]},
    {"positive": "lognormal", "trips_per_year": 200, "random": ["year:vessel"]},
]


def simulate(
    positive: str, trips_per_year: int, replicates: int, vessel_year_sd: float = 0, **options: Any
) -> dict[str, float]:
    """Root mean square errors of the log index and nominal rate, and the share of years within their limits."""
    settings = Settings.model_validate({"method": "cpue_index", "trips": "", "positive": positive, **options})
    truth = _scaled(expit(TREND) * np.exp(TREND))
    index, nominal, covered = [], [], []
    for seed in range(replicates):
        trips = _trips(positive, trips_per_year, vessel_year_sd, np.random.default_rng(seed))
        for factor in ("vessel", "month"):  # as the method's SQL does
            trips = trips[trips.groupby(factor).cpue.transform("max") > 0]
        found = standardize(trips, ["year", "vessel", "month", "area"], settings).index
        lower, upper = lognormal_limits(_scaled(found.value), found.cv)
        index.append(_scaled(found.value))
        nominal.append(_scaled(trips.groupby("year").cpue.mean().to_numpy()))
        covered.append((lower <= truth) & (truth <= upper))
    return {
        "index_error_pct": 100 * np.sqrt(np.nanmean(np.log(index / truth) ** 2)),
        "nominal_error_pct": 100 * np.sqrt(np.mean(np.log(nominal / truth) ** 2)),
        "coverage_pct": 100 * float(np.mean(covered)),
    }


def _trips(positive: str, trips_per_year: int, vessel_year_sd: float, random: np.random.Generator) -> pd.DataFrame:
    year = np.repeat(np.arange(len(TREND)), trips_per_year)
    n, progress = len(year), year / year.max()
    vessel = random.binomial(len(SKILL) - 1, random.beta(1 + 2 * progress, 3 - 2 * progress))
    month, effort = random.integers(0, 12, n), random.uniform(50, 300, n)
    effect = TREND[year] + SKILL[vessel] + MONTHS[month]
    rate = 0.3 * np.exp(effect + random.normal(0, vessel_year_sd, (len(TREND), len(SKILL)))[year, vessel])
    cpue = {
        "lognormal": rate * random.lognormal(0, 0.8, n),
        "gamma": random.gamma(1.5, rate / 1.5),
        "poisson": (1 + random.negative_binomial((rate * effort - 1) / 9, 0.1)) / effort,  # ten times overdispersed
    }[positive] * (random.random(n) < expit(effect))
    area = random.integers(0, 3, n)  # has no effect
    return pd.DataFrame({"year": year, "vessel": vessel, "month": month, "area": area, "effort": effort, "cpue": cpue})


def _scaled(series: np.ndarray) -> np.ndarray:
    return series / np.nanmean(series)


if __name__ == "__main__":
    for scenario in SCENARIOS:
        print(scenario, {name: round(float(value), 1) for name, value in simulate(**scenario, replicates=500).items()})
