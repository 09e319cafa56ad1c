"""Finds the growth curve for each stratum of fish, among the settings or in a growth analysis."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from scipy.special import wrightomega

from fishhouse.analysis.engine.groups import Group, split
from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.catch_at_age.settings import GROWTH_MODELS, Curve, Settings, as_level, chosen_model
from fishhouse.common.errors import ProjectError
from fishhouse.common.phrases import group_name


def peak_age(curve: Curve) -> float | None:
    """The age at which a curve with a negative slope turns down.

    With u = k (t - t0), the derivative is zero where e^u + u = z, which Wright's omega function solves.
    """
    if curve.slope >= 0:
        return None
    z = 1 - curve.k * (curve.linf + curve.slope * curve.t0) / curve.slope
    return curve.t0 + math.log(wrightomega(z)) / curve.k


def curves_of_strata(run: Run, settings: Settings) -> Iterator[dict[str, Any]]:
    """The rows of stratum_curves. A curve of the settings that no fish takes is pointed out: it may be misspelled."""
    curves = _fitted_curves(run, settings) if isinstance(settings.growth, str) else settings.growth or []
    used = set()
    for stratum in run.rows("strata"):
        own = _closest(curves, stratum)
        pooled = _closest(curves, {**stratum, "region": None}) if settings.all_regions == "pooled" else None
        for all_regions, curve in ((False, own), (True, pooled or own)):
            if curve:
                used.add(id(curve))
                key = {"stratum_id": stratum["stratum_id"], "all_regions": all_regions}
                yield {**dict(curve), **key, "peak_age": peak_age(curve)}
    for curve in curves if isinstance(settings.growth, list) else ():
        if id(curve) not in used:
            run.find("curve_unused", curve.group)


def _closest(curves: Sequence[Curve], stratum: Group) -> Curve | None:
    """The curve whose group the stratum is in; of several, the one that names the most columns."""
    levels = {column: as_level(value) for column, value in stratum.items() if value is not None}
    matching = [curve for curve in curves if curve.group.items() <= levels.items()]
    best = max(matching, key=lambda curve: len(curve.group), default=None)
    for other in matching:
        if best and not other.group.items() <= best.group.items():
            raise ProjectError(
                f"growth: some fish fall under both the curve for {group_name(best.group)} and that for "
                f"{group_name(other.group)}. Name the same columns in both."
            )
    return best


def _fitted_curves(run: Run, settings: Settings) -> list[Curve]:
    """The curves of the growth analysis. A group whose fit failed has none."""
    parameters = run.frame("input_growth")
    columns = list(parameters.columns[: parameters.columns.get_loc("model")])
    for column in (column for column in columns if column not in settings.strata):
        raise ProjectError(f'growth: {settings.growth} has a curve for each {column}. Add "{column}" to by or key_by.')
    if not (model := chosen_model(settings, set(parameters.model))):
        wanted = settings.growth_model or GROWTH_MODELS[0]
        raise ProjectError(f'growth: {settings.growth} does not fit "{wanted}". Add that to its models.')
    of_curve = (parameters.model == model) & parameters.parameter.isin(list(Curve.model_fields))
    fitted = parameters[of_curve].dropna(subset="estimate")
    return [
        Curve(**dict(zip(rows.parameter, rows.estimate, strict=True)), **group)
        for group, rows in split(fitted, columns)
    ]
