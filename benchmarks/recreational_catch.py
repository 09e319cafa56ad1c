"""Three million simulated interviews in 264 waves' files, to one species' estimates by year, state and mode."""

from pathlib import Path

import duckdb
import numpy as np

from fishhouse.examples.recreational_catch.simulate import MODES, PORGY, catches, interviews

INTERVIEWS, YEARS = 3_000_000, range(1981, 2025)
STATES = (1, 9, 10, 12, 13, 22, 23, 24, 25, 28, 33, 34, 36, 37, 44, 45, 51)
INTERVIEWS_A_PSU = 5
PROJECT = f"""
[sources]
trips = {{ layout = "mrip_trips", files = "simulated_trip_*.csv", simulated = true }}
catch = {{ layout = "mrip_catch", files = "simulated_catch_*.csv", simulated = true }}

[analyses.anglers]
method = "recreational_catch"
intercepts = "trips"
catch = "catch"
species = "{PORGY}"
by = ["region", "fleet"]
"""


def write_project(folder: Path, scale: float = 1) -> None:
    """A smaller survey has fewer years, and a larger one more sampling units in each."""
    random, years = np.random.default_rng(1), YEARS[-max(round(len(YEARS) * scale), 1) :]
    psus = INTERVIEWS * scale / (len(years) * 6 * len(STATES) * len(MODES) * INTERVIEWS_A_PSU)
    with duckdb.connect() as db:
        for year in years:
            for wave, trips in interviews(year, STATES, max(psus, 2), random).groupby("WAVE"):
                for name, rows in {"trip": trips.filter(regex="^[A-Z]"), "catch": catches(trips, random)}.items():
                    db.from_df(rows).write_csv(str(folder / f"simulated_{name}_{year}{wave}.csv"))
    (folder / "fishhouse.toml").write_text(PROJECT)
