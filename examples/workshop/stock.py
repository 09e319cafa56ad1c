"""The true stock behind the workshop's extracts: a snapper under a size limit, fished down and then rebuilt."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

YEARS, AGES, LENGTHS_MM = np.arange(2005, 2025), np.arange(1, 28), np.arange(52.5, 1200, 5)
LINF, K, T0, LENGTH_CV = 800, 0.2, -0.4, 0.1
NATURAL_MORTALITY, DISCARD_MORTALITY, SIZE_LIMIT_MM = 0.2, 0.2, 400
HALF_MATURE_MM, MATURITY_SLOPE = 340, 0.03
WEIGHT_KG = 1.6e-8 * LENGTHS_MM**3
IS_LEGAL = LENGTHS_MM >= SIZE_LIMIT_MM
FLEET_SHARES = {"commercial": 0.55, "recreational": 0.45}


@dataclass(frozen=True)
class Stock:
    """Fish by year, age and length: those alive at mid-year, and those that the two fleets catch, of any size."""

    alive: np.ndarray
    caught: np.ndarray

    @property
    def truth(self) -> pd.DataFrame:
        """What the workshop tries to estimate, by year."""
        commercial, recreational = (self.caught.sum(axis=1) * share for share in FLEET_SHARES.values())
        landed = self.caught * IS_LEGAL
        columns = {
            "landings_mt": commercial @ (WEIGHT_KG * IS_LEGAL) / 1000,
            "discards_mt": commercial @ (WEIGHT_KG * ~IS_LEGAL) / 1000,
            "angler_landings_n": recreational @ IS_LEGAL,
            "angler_discards_n": recreational @ ~IS_LEGAL,
            "angler_landings_mt": recreational @ (WEIGHT_KG * IS_LEGAL) / 1000,
            "biomass_mt": self.alive.sum(axis=1) @ WEIGHT_KG / 1000,
            "legal_n": (self.alive * _selectivity()[:, None]).sum(axis=1) @ IS_LEGAL,
            "mean_landed_mm": landed.sum(axis=1) @ LENGTHS_MM / landed.sum(axis=(1, 2)),
        }
        return pd.DataFrame(columns, pd.Index(YEARS, name="year"))


def stock() -> Stock:
    random = np.random.default_rng(8)
    mean = LINF * (1 - np.exp(-K * (AGES + 0.5 - T0)))[:, None]
    at_length = np.exp(-0.5 * ((LENGTHS_MM - mean) / (LENGTH_CV * mean)) ** 2)
    at_length /= at_length.sum(axis=1, keepdims=True)
    legal = at_length @ IS_LEGAL
    deadly = _selectivity() * (legal + DISCARD_MORTALITY * (1 - legal))
    fishing = np.interp(YEARS, [2005, 2011, 2014, 2024], [0.2, 0.5, 0.15, 0.1])
    numbers = 1e6 * np.exp(-np.cumsum([0, *(NATURAL_MORTALITY + 0.1 * deadly)[:-1]]))
    alive, caught = [], []
    for f in fishing:
        z = NATURAL_MORTALITY + f * deadly
        average = numbers * (1 - np.exp(-z)) / z
        alive.append(average[:, None] * at_length)
        caught.append((f * _selectivity() * average)[:, None] * at_length)
        numbers = np.array([1e6 * random.lognormal(0, 0.3), *(numbers * np.exp(-z))[:-1]])
    return Stock(np.array(alive), np.array(caught))


def sample(fish: np.ndarray, n: int, random: np.random.Generator) -> pd.DataFrame:
    """Single fish from one year's numbers by age and length."""
    age, length = np.unravel_index(random.choice(fish.size, n, p=fish.ravel() / fish.sum()), fish.shape)
    return pd.DataFrame({"AGE": AGES[age], "FORK_LENGTH": LENGTHS_MM[length].round() + random.integers(-2, 3, n)})


def _selectivity() -> np.ndarray:
    return 1 / (1 + np.exp(-2 * (AGES - 2)))
