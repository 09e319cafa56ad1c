"""The delay-difference model's share of a paper: its exhibits, and the values that text.md.j2 quotes."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from fishhouse.reports.kit.exhibits import Chapter, Figure, Table
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.wording import known
from fishhouse.reports.methods.delay_difference.diagnostic_figures import diagnostic_figures
from fishhouse.reports.methods.delay_difference.diagnostic_tables import diagnostic_tables
from fishhouse.reports.methods.delay_difference.figures import figures
from fishhouse.reports.methods.delay_difference.tables import tables
from fishhouse.reports.methods.delay_difference.terms import QUANTITIES, estimates_of, only_row, profile_name, runs


def chapter(results: Results) -> Chapter:
    exhibits: list[Table | Figure] = [
        *tables(results),
        *diagnostic_tables(results),
        *figures(results),
        *diagnostic_figures(results),
    ]
    annual, parameters, all_runs = results.table("annual"), results.table("parameters"), runs(results)
    values = {
        **{name: only_row(results, name) for name in ("reference", "status", "convergence", "biology")},
        "annual": annual,
        "windows": [
            row for row in results.table("windows").to_dict("records") if not row["used"] and known(row["b_ratio"])
        ],
        "first_year": annual.year.min(),
        "last_year": annual.year.max(),
        "latest": {quantity: _latest(results, quantity) for quantity in QUANTITIES},
        "fitted": results.table("likelihood").query("survey.notna() and weight > 0").to_dict("records"),
        "effects": parameters[parameters.parameter == "delta"].to_dict("records"),
        "curve": dict(zip(parameters.parameter, parameters.estimate, strict=True)),
        "base": all_runs.to_dict("records")[0],
        "no_covariates": all_runs[(all_runs.profile == "no_covariates") & all_runs.failure.isna()].to_dict("records"),
        "profiles": list(_profiles(results)),
        "rho": {row["quantity"]: row for row in results.table("mohns_rho").to_dict("records")},
        "shown": {exhibit.key for exhibit in exhibits},
    }
    return Chapter("Delay-difference model and stock status", exhibits, values)


def _latest(results: Results, quantity: str) -> dict[str, Any]:
    rows = estimates_of(results, quantity)
    return rows.to_dict("records")[-1] if len(rows) else dict.fromkeys(rows.columns, np.nan)


def _profiles(results: Results) -> Iterator[dict[str, Any]]:
    all_runs = runs(results)
    for _, tried in all_runs[all_runs.value.notna()].groupby("family", sort=False):
        first, converged = tried.iloc[0], tried[tried.objective.notna()]
        yield {
            "profile": first.profile,
            "name": profile_name(first.profile, first.survey),
            "values": tried.value.tolist(),
            "converged": converged.to_dict("records"),
            "figure": f"profile_{first.run}",
        }
