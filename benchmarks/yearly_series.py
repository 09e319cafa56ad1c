"""The methods that read yearly estimates, on simulated series: 50 years of 20 groups, or of one for a single series."""

from pathlib import Path

import numpy as np
import pandas as pd

YEARS, GROUPS, AGES = 50, 20, 10
SOURCES = """
[sources]
series = { kind = "table", files = "simulated_series.csv", simulated = true }
estimates = { kind = "catch_estimates", files = "simulated_series.csv", simulated = true }
"""
ANALYSES = {
    "total_catch": 'components = { a = "YOUNGEST", b = "YOUNGEST" }\nby = ["region"]',
    "series": 'series = { a = "YOUNGEST" }\ntitle = "Simulated"\nunit = "t"\nby = ["region"]',
    "survey_mortality": 'numbers = "series"\nby = ["region"]',
    "proxy_discards": 'target = "estimates"\ndonor = "estimates"\nreliable_from = 2000\nratio_years = [2000, 2004]\n'
    'by = ["region"]',
    "index_method": 'catch = "ONE"\nindex = "ONE"\nbootstrap = REPLICATES',
}


def write_project(folder: Path, scale: float = 1, method: str = "total_catch") -> None:
    """The index method has no groups, so its replicates grow instead."""
    levels = [range(1975, 1975 + YEARS), range(round(GROUPS * scale)), range(AGES)]
    rows = pd.MultiIndex.from_product(levels, names=["year", "region", "age"]).to_frame(index=False)
    value = 1e4 * np.exp(-0.5 * rows.age) * np.random.default_rng(1).lognormal(0, 0.3, len(rows))
    rows = rows.assign(value=value, landings_n=value, discards_n=value**0.9, landings_var=value, discards_var=value)
    rows.round(2).to_csv(folder / "simulated_series.csv", index=False)
    settings = ANALYSES[method].replace("REPLICATES", str(round(1000 * scale)))
    settings = settings.replace("ONE", "YOUNGEST AND region = 0").replace("YOUNGEST", "FROM series WHERE age = 0")
    (folder / "fishhouse.toml").write_text(f'{SOURCES}\n[analyses.it]\nmethod = "{method}"\n{settings}\n')
