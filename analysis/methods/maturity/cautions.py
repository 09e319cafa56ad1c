"""Why an ogive cannot be fitted, and what a reader of one should be told."""

from collections.abc import Mapping
from typing import Any

from fishhouse.analysis.engine.groups import Group
from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.maturity.ogive import Ogive
from fishhouse.analysis.methods.maturity.settings import Settings
from fishhouse.analysis.screening.fish_checks import warn_of_mixed_length_types

FEWEST_OF_A_KIND = 10
Sample = Mapping[str, Any]


def can_be_fitted(run: Run, settings: Settings, group: Group, sample: Sample) -> bool:
    """Whether the likelihood has a maximum. If not, a finding says why."""
    words = _words(settings)
    if sample["least_mature"] is None or sample["least_immature"] is None:
        run.find("ogive_one_kind", group, which="None" if sample["least_mature"] is None else "All", **words)
    elif sample["least"] == sample["greatest"]:
        run.find("ogive_one_size", group, **words)
    elif sample["greatest_immature"] <= sample["least_mature"]:
        gap = (_shown(settings, sample[end]) for end in ("greatest_immature", "least_mature"))
        run.find("ogive_no_overlap", group, gap=" and ".join(dict.fromkeys(gap)), **words)
    elif sample["greatest_mature"] <= sample["least_immature"]:
        run.find("ogive_falls", group, **words)
    else:
        return True
    return False


def check_fit(run: Run, settings: Settings, group: Group, sample: Sample, fit: Ogive | None) -> None:
    words = _words(settings)
    if fit is None:
        run.find("ogive_not_fitted", group, **words)
        return
    if fit.coefficients[1] <= 0:
        run.find("ogive_falls", group, **words)
    elif fit.coefficients[1] < 2 * fit.covariance[1, 1] ** 0.5:
        run.find("ogive_flat", group, **words)
    elif not sample["least"] <= fit.reaching(0.5)[0] <= sample["greatest"]:
        run.find("ogive_extrapolated", group, **words)
    if min(sample["mature_fish"], sample["fish"] - sample["mature_fish"]) < FEWEST_OF_A_KIND:
        run.find("ogive_few_fish", group, **words)


def check_fish(run: Run, settings: Settings) -> None:
    if settings.against == "length_mm":
        warn_of_mixed_length_types(run, ["fish"], within=run.by)
    if unknown := run.rows("unknown_stages"):
        names, evidence = [f'"{row["stage"]}"' for row in unknown], f"FROM {run.relation('unknown_stages')}"
        run.find("ogive_unknown_stage", names=names, evidence=evidence)
    if run.rows("raised_counts"):
        run.find("ogive_raised_counts")


def _words(settings: Settings) -> dict[str, Any]:
    return {"state": settings.state, "against": settings.against.removesuffix("_mm")}


def _shown(settings: Settings, x: float) -> str:
    if settings.against == "age":
        return f"age {x:.4g}"
    return f"{x / 10:.5g} cm" if settings.length_unit == "cm" else f"{x:.5g} mm"
