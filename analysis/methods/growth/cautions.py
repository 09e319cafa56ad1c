"""What a reader of growth curves should be warned of."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import pandas as pd

from fishhouse.analysis.engine.groups import Group, split
from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.growth.settings import Settings
from fishhouse.analysis.screening.fish_checks import warn_of_doubtful_fish, warn_of_mixed_length_types
from fishhouse.common.phrases import counted, in_groups, listed

LARGEST_USEFUL_CV = 0.5
SCALE_PARAMETERS = ["linf", "winf", "k", "b", "big_v", "rho"]
"""Those whose standard error can be judged against their size. A t0 or a slope may well be zero."""

Weakness = tuple[Group, str]
"""A group with its model, and a clause to follow the model's name."""


def warn_of_weaknesses(run: Run, settings: Settings, failures: Sequence[Weakness]) -> None:
    warn_of_doubtful_fish(run, "fish")
    warn_of_mixed_length_types(run, ["fish"], within=run.by)
    for doubt in run.rows("doubts"):
        said = f"{doubt['doubt']}. {doubt['effect']}"
        run.warn(f"{counted(doubt['records'], 'row')} of the input fish had {said}", f"Some rows had {said}")
    weak = list(failures)
    for key, rows in split(run.frame("parameters").dropna(subset="estimate"), [*run.by, "model"]):
        weak += [(key, clause) for clause in _weaknesses(settings, key["model"], rows.set_index("parameter"))]
    _warn_once_for_all_groups(run, weak)


def _weaknesses(settings: Settings, model: str, fitted: pd.DataFrame) -> Iterator[str]:
    estimate = fitted.estimate
    vague = fitted.index[fitted.index.isin(SCALE_PARAMETERS) & (fitted.se > LARGEST_USEFUL_CV * estimate.abs())]
    if len(vague):
        yield f"is poorly determined: the standard error of {listed(vague)} is over half the estimate"
    if model == "schnute" and min(estimate["v"], estimate["big_v"]) <= 0:
        yield (
            "gives no positive weight a year before recruitment, so its j describes the curve but no real fish. "
            f"Raise recruitment_age from {settings.recruitment_age:g}"
        )
    if model == "schnute" and estimate["rho"] >= 1:
        yield "has a rho above 1: growth in weight does not slow over the ages sampled"


def _warn_once_for_all_groups(run: Run, weak: Sequence[Weakness]) -> None:
    groups: dict[tuple[str, str], list[Group]] = defaultdict(list)
    for key, clause in weak:
        groups[key["model"], clause].append({column: key[column] for column in run.by})
    for (model, clause), affected in groups.items():
        run.warn(f"The {model} model{in_groups(affected)} {clause}.")
