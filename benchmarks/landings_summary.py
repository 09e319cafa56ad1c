"""Two million simulated dealer reports, summed by year, state and gear."""

from pathlib import Path

import numpy as np
import pandas as pd

REPORTS = 2_000_000
PROJECT = """
[sources.reports]
kind = "landings"
files = "simulated_reports.csv"
simulated = true

[analyses.landings]
method = "landings_summary"
landings = "reports"
breakdown = ["region", "gear"]
"""


def write_project(folder: Path, scale: float = 1) -> None:
    random, n = np.random.default_rng(1), round(REPORTS * scale)
    columns = {
        "year": random.integers(1985, 2025, n),
        "month": random.integers(1, 13, n),
        "region": random.choice(["FL", "GA", "NC", "SC"], n),
        "gear": random.choice(["diving", "handline", "longline", "trap"], n),
        "dealer": random.integers(100, 400, n),
        "weight_kg": random.lognormal(4, 1, n).round(1),
    }
    pd.DataFrame(columns).to_csv(folder / "simulated_reports.csv", index=False)
    (folder / "fishhouse.toml").write_text(PROJECT)
