"""A million simulated fish through each of the five life-history methods, or through all of them."""

from pathlib import Path

import numpy as np

from fishhouse.examples.life_history.simulate import aged_fish, readings

FISH = 1_000_000
SOURCE = """
[sources.fish]
kind = "fish"
files = "simulated_fish.csv"
columns = { length_mm = "FORK_LENGTH", weight_kg = "WEIGHT_G", age = "CALENDAR_AGE" }
units = { weight_kg = "g" }
extra = ["PROGRAM", "STAGE", "YEAR_PART", "SECOND_READER"]
simulated = true
"""
GROWTH = """
[analyses.growth]
method = "growth"
fish = "fish"
by = ["sex"]
models = ["length_weight", "von_bertalanffy"]
age_offset = "year_part"
size_limit_mm = "CASE WHEN program = 'Fishery' THEN if(year < 2019, 18, 20) * 25.4 END"
scatter = "cv"
"""
ANALYSES = {
    "growth": GROWTH,
    "maturity": """
[analyses.maturity]
method = "maturity"
fish = "fish"
by = ["sex"]
mature = "stage = 'Mature'"
""",
    "ageing_error": """
[analyses.ageing_error]
method = "ageing_error"
readings = "fish"
readers = ["age", "second_reader"]
""",
    "natural_mortality": GROWTH
    + """
[analyses.natural_mortality]
method = "natural_mortality"
max_age = 26
growth = "growth"
by = ["sex"]
""",
    "age_at_length": """
[analyses.age_at_length]
method = "age_at_length"
fish = "fish"
by = ["sex"]
bins = { first_mm = 200, last_mm = 1000, width_mm = 20 }
plus_group = 20
""",
}


def write_project(folder: Path, scale: float = 1, method: str = "") -> None:
    """The project of one method, or without `method` of all. Every fish is staged, read twice and dated to the day."""
    random, n = np.random.default_rng(1), max(round(FISH * scale), 100)
    fish = aged_fish(random, fishery=n // 2, survey=n - n // 2)
    fish["STAGE"] = fish.STAGE.replace("", "Mature")
    fish["YEAR_PART"] = ((fish.MONTH - random.integers(1, 31, len(fish)) / 30) / 12).round(4)
    fish["SECOND_READER"] = readings(random, fish.CALENDAR_AGE.to_numpy()).SECOND_READER.to_numpy()
    folder.mkdir(parents=True, exist_ok=True)
    fish.to_csv(folder / "simulated_fish.csv", index=False)
    chosen = [method] if method else [name for name in ANALYSES if name != "growth"]
    (folder / "fishhouse.toml").write_text(SOURCE + "".join(ANALYSES[name] for name in chosen), encoding="utf-8")
