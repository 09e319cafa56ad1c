"""What a reader of growth curves should be told."""

from collections.abc import Sequence

import pandas as pd

from fishhouse.analysis.engine.groups import Group, split
from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.growth.settings import MODEL_NAMES, Settings
from fishhouse.analysis.screening.fish_checks import warn_of_mixed_length_types
from fishhouse.common.phrases import listed

LARGEST_USEFUL_CV = 0.5
SCALE_PARAMETERS = {"linf": "L∞", "winf": "W∞", "k": "k", "b": "b", "big_v": "V", "rho": "ρ"}
"""Those whose standard error can be judged against their size, with their symbols. A t0 or a slope may well be zero."""
MOST_UNDERSIZED = 0.2
"""A few undersized fish are landed under any limit. More than this share, and the limit is not what was enforced."""
SMALLEST_LIMIT = 0.15
"""As a share of the usual length. A limit in centimetres is about 0.08 of it, and one in inches 0.03."""


def find_weaknesses(run: Run, settings: Settings, failures: Sequence[tuple[Group, str]]) -> None:
    """`failures` are groups, each with a model, and why it could not be fitted to them."""
    warn_of_mixed_length_types(run, ["fish"], within=run.by)
    for doubt in run.rows("doubts"):
        run.find(doubt["doubt"], n=doubt["records"])
    if settings.size_limit_mm:
        _check_limits(run, settings)
    for key, why in failures:
        run.find("growth_not_fitted", _group(run, key), model=MODEL_NAMES[key["model"]], why=why)
    for key, rows in split(run.frame("parameters").dropna(subset="estimate"), [*run.by, "model"]):
        _check_fit(run, settings, key, rows.set_index("parameter"))


def _group(run: Run, key: Group) -> Group:
    return {column: key[column] for column in run.by}


def _check_limits(run: Run, settings: Settings) -> None:
    limits = run.frame("limit_checks")
    if limits.empty:
        run.find("size_limit_idle")
        return
    evidence = f"FROM {run.relation('limit_checks')}"
    for row in limits.to_dict("records"):
        if row["undersized_fish"] > max(MOST_UNDERSIZED * row["fish"], 2):
            run.find("size_limit_too_high", _group(run, row), evidence=evidence)
        if 0 < row["limit_mm"] < SMALLEST_LIMIT * row["usual_mm"]:
            run.find("size_limit_too_low", _group(run, row), evidence=evidence)
    if "weight_at_age" in settings.relations:
        run.find("size_limit_weights")


def _check_fit(run: Run, settings: Settings, key: Group, fitted: pd.DataFrame) -> None:
    group, model, estimate = _group(run, key), key["model"], fitted.estimate
    vague = fitted.index[fitted.se > LARGEST_USEFUL_CV * estimate.abs()]
    if symbols := [symbol for name, symbol in SCALE_PARAMETERS.items() if name in vague]:
        run.find("growth_imprecise", group, model=MODEL_NAMES[model], parameters=listed(symbols))
    if model == "schnute" and min(estimate["v"], estimate["big_v"]) <= 0:
        run.find("growth_weightless_recruits", group, age=settings.recruitment_age)
    if model == "schnute" and estimate["rho"] >= 1:
        run.find("growth_not_slowing", group)
