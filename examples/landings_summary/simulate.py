"""Simulated dealer reports of a grouper. Traps are banned, a quota comes in, and one state has few buyers."""

from pathlib import Path

import numpy as np
import pandas as pd

YEARS = range(1995, 2025)
STATES = {"FL": (170_000, 12), "NC": (110_000, 8), "SC": (80_000, 6), "GA": (12_000, 4)}  # pounds, dealers
GEARS = {"handline": 0.7, "diving": 0.12, "trap": 0.18}
TRAPS_BANNED, QUOTA_FROM, FEW_BUYERS_FROM = 2005, 2012, 2021
UNWEIGHED = (1997, 1998)


def write(data_folder: Path) -> None:
    random = np.random.default_rng(5)
    rows = []
    for year in YEARS:
        abundance = random.lognormal(0, 0.08) * (0.6 if year >= QUOTA_FROM else 1)
        for state, (pounds, dealers) in STATES.items():
            for number in range(2 if state == "GA" and year >= FEW_BUYERS_FROM else dealers):
                for gear, share in GEARS.items():
                    if gear != "trap" or year < TRAPS_BANNED:
                        landed = round(pounds / dealers * share * abundance * random.lognormal(0, 0.3))
                        is_lost = year in UNWEIGHED and (state, number) == ("SC", 0)
                        rows.append((year, state, gear, f"SIM-{state}{number:02}", None if is_lost else landed))
    reports = pd.DataFrame(rows, columns=["YEAR", "STATE", "GEAR", "DEALER", "POUNDS"]).astype({"POUNDS": "Int64"})
    reports.to_csv(data_folder / "simulated_dealer_reports.csv", index=False)
