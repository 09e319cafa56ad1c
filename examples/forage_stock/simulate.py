"""A short-lived forage fish, with what can set a model's scale: an earlier assessment, swept area and predators."""

from pathlib import Path

import numpy as np
import pandas as pd

M, K, J, FIRST_YEAR = 0.8, 0.2, 0.1, 1965
YEARS, FALL, CV = 38, 0.78, 0.25
RECRUIT_KG = 0.05
TOW_KM2, SURVEY_KM2, CAUGHT_BY_DAY = 0.04, 120_000, 0.6
DAY_OVER_ALL = 1.5
PREDATORS = {"weakfish": 0.2, "spiny_dogfish": 0.3, "silver_hake": 0.15}  # their shares of the natural losses


def write(data_folder: Path) -> None:
    random = np.random.default_rng(3)
    f = np.interp(np.arange(YEARS), [0, 12, 24, 37], [0.05, 0.9, 0.2, 0.3]) * random.lognormal(0, 0.2, YEARS)
    stock = simulate_stock(random.lognormal(np.log(18_000), 0.5, YEARS), f)

    def seen(truth: pd.Series, cv: float = CV) -> pd.Series:
        return truth * random.lognormal(0, cv, YEARS)

    per_tow = 1000 * TOW_KM2 / SURVEY_KM2 * CAUGHT_BY_DAY / DAY_OVER_ALL
    series = {
        "catch_mt": stock.catch,
        "recruits_kg_per_tow": seen(per_tow * available(stock, "recruits", FALL)),
        "older_kg_per_tow": seen(per_tow * available(stock, "older", FALL)),
        "vpa_mt": seen(stock.average).where(stock.year.between(1968, 1976)),
        **{
            f"{name}_mt": seen(share * M * stock.average, 0.4).where(stock.year.between(1977, 1997))
            for name, share in PREDATORS.items()
        },
    }
    pd.DataFrame(series).set_axis(stock.year).round(3).to_csv(data_folder / "simulated_forage_series.csv")

    age = random.choice(6, 1500, p=[0.3, 0.3, 0.2, 0.1, 0.06, 0.04])
    weight = RECRUIT_KG * _weight_at(age) * random.lognormal(-0.02, 0.2, len(age))
    length = 10 * (weight / 1.6e-5) ** (1 / 3.08) * random.lognormal(0, 0.02, len(age))
    fish = pd.DataFrame({"year": random.integers(1992, 2003, len(age)), "age": age, "length_mm": length.round()})
    fish.assign(weight_kg=weight.round(4)).to_csv(data_folder / "simulated_forage_fish.csv", index=False)


def _weight_at(ages: np.ndarray) -> np.ndarray:
    """Relative to a recruit's."""
    return J + (1 - J) * (1 - np.exp(-K) ** (ages + 1)) / (1 - np.exp(-K))


def simulate_stock(recruits: np.ndarray, f: np.ndarray, m: float = M) -> pd.DataFrame:
    """A stock that starts unfished, followed cohort by cohort rather than by the delay-difference recursion."""
    ages = np.arange(200)
    weight = _weight_at(ages)
    numbers, rows = np.exp(np.log(recruits).mean() - m * ages), []
    for year, (young, fishing) in enumerate(zip(recruits, f, strict=True), start=FIRST_YEAR):
        numbers[0] = young
        older = numbers[1:-1] @ weight[1:-1]
        young_growth, older_growth = np.log(weight[1]), np.log(numbers[1:-1] @ weight[2:] / older)
        net = (young * young_growth + older * older_growth) / (young + older) - fishing - m
        average = (young + older) * np.expm1(net) / net
        rows.append((year, young, older, young_growth, older_growth, fishing, fishing + m, average, fishing * average))
        numbers = np.roll(numbers, 1) * np.exp(-fishing - m)
    columns = ["year", "recruits", "older", "recruits_growth", "older_growth", "f", "z", "average", "catch"]
    return pd.DataFrame(rows, columns=columns)


def available(stock: pd.DataFrame, sees: str, timing: float) -> pd.Series:
    groups = ["recruits", "older"] if sees == "all" else [sees]
    return sum(stock[group] * np.exp((stock[f"{group}_growth"] - stock.z) * timing) for group in groups)
