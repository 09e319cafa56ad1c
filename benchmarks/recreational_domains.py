"""The work of recreational_catch on twelve years of the survey, which R's survey package can finish."""

from pathlib import Path

from benchmarks import recreational_catch

YEARS = 12
ANSWER = """
SELECT
    year, CAST(region AS INTEGER) AS state,
    CASE fleet WHEN 'HEADBOAT' THEN 4 WHEN 'CHARTER BOAT' THEN 5 ELSE 7 END AS mode,
    landings_n, landings_var, discards_n, discards_var, landings_kg, landings_kg_var, angler_trips, angler_trips_var
FROM anglers.annual
"""
TOLERANCE = 1e-9


def write_project(folder: Path, scale: float = 1) -> None:
    recreational_catch.write_project(folder, scale * YEARS / len(recreational_catch.YEARS))
