"""Builds growth. SQL reduces the fish to means at each length or age, and the curves are fitted to those."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from fishhouse.analysis.engine.groups import Group, rows_of, split
from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.growth import cautions
from fishhouse.analysis.methods.growth.curves import Curve, Means, curve_of
from fishhouse.analysis.methods.growth.fit import Fit, NoFit, fit_curve
from fishhouse.analysis.methods.growth.settings import RELATIONS, Settings
from fishhouse.analysis.methods.growth.truncated import Scatter, fit_truncated

CURVE_POINTS = 101
FEWEST_FOR_A_YEAR = 30
"""Fish that a year needs for a length-weight relation of its own."""

Row = dict[str, Any]


@dataclass(frozen=True)
class Attempt:
    """One model in one group: the means that it was given, and its fit or why it has none."""

    key: Row
    curve: Curve
    means: pd.DataFrame
    scatter: Scatter | None
    fit: Fit | None
    failure: str = ""


def build(run: Run, settings: Settings) -> None:
    run.bind(
        relations=settings.relations,
        model_relations=[RELATIONS[model] for model in settings.models],
        by_likelihood=bool(settings.likelihood),
        size_limit_given=bool(settings.size_limit_mm),
        drops_undated=not settings.likelihood and run.has_values("input_fish", "year"),
    )
    run.require_rows("used_fish", "fish")
    attempts = _attempts(run, settings, "weight_at_length")
    run.write("weight_conversions", [_conversion(each.key, each.fit) for each in attempts if each.fit])
    lengths = _attempts(run, settings, "length_at_age")
    attempts += [*lengths, *_attempts(run, settings, "weight_at_age")]
    uncorrected = [
        _attempt(each.key, each.curve, each.means.assign(limit_mm=np.nan), each.scatter)
        for each in lengths
        if settings.size_limit_mm and each.means.limit_mm.notna().any()
    ]
    for table, rows, fitted in (
        ("parameters", _parameters, attempts),
        ("fits", _fits, attempts),
        ("correlations", _correlations, attempts),
        ("curves", _points, attempts),
        ("uncorrected_parameters", _parameters, uncorrected),
        ("uncorrected_curves", _points, uncorrected),
    ):
        run.write(table, [each.key | row for each in fitted for row in rows(each)])
    run.write("yearly_fits", list(_yearly_fits(run)))
    cautions.find_weaknesses(run, settings, [(each.key, each.failure) for each in attempts if each.failure])


def _attempts(run: Run, settings: Settings, relation: str) -> list[Attempt]:
    models = [model for model in settings.models if RELATIONS[model] == relation]
    if not models:
        return []
    scatter = settings.likelihood if relation == "length_at_age" else None
    step = "means_at_length" if relation == "weight_at_length" else "limited_means" if scatter else "means_at_age"
    means = rows_of(run.frame(step), {"relation": relation})
    return [
        _attempt({**group, "model": model}, curve_of(model, settings.recruitment_age), rows_of(means, group), scatter)
        for group, _ in run.groups("samples")
        for model in models
    ]


def _attempt(key: Row, curve: Curve, frame: pd.DataFrame, scatter: Scatter | None = None) -> Attempt:
    x, y, fish, squares = (frame[column].to_numpy(float) for column in ("x", "mean_y", "fish", "squares_within"))
    try:
        if scatter:
            fit = fit_truncated(curve, Means(x, y, fish), squares, frame.limit_mm.to_numpy(float), scatter)
        else:
            fit = fit_curve(curve, Means(x, y, fish), squares.sum())
    except NoFit as why:
        return Attempt(key, curve, frame, scatter, None, str(why))
    return Attempt(key, curve, frame, scatter, fit)


def _conversion(key: Group, fit: Fit) -> Row:
    return {**key, "a": fit.estimates[0], "b": fit.estimates[1]}


def _parameters(attempt: Attempt) -> Iterator[Row]:
    fit, names = attempt.fit, [*attempt.curve.parameters, *filter(None, [attempt.scatter])]
    found = dict(zip(names, zip(fit.estimates, fit.se, strict=True), strict=True)) if fit else {}
    if attempt.key["model"] == "schnute":
        names.append("j")
        found |= {"j": fit.ratio(0, 1)} if fit else {}
    for name in names:
        estimate, se = found.get(name, (np.nan, np.nan))
        yield {"parameter": name, "estimate": estimate, "se": se, "t_value": estimate / se if se else np.nan}


def _fits(attempt: Attempt) -> Iterator[Row]:
    fit, means = attempt.fit, attempt.means
    yield {
        "fish": means.fish.sum(),
        "df": fit.df if fit else np.nan,
        "residual_se": fit.residual_se if fit else np.nan,
        "aic": fit.aic if fit else np.nan,
        "converged": fit is not None,
    }


def _correlations(attempt: Attempt) -> Iterator[Row]:
    for (i, one), (j, other) in combinations(enumerate(attempt.curve.parameters), 2):
        correlation = attempt.fit.correlations[i, j] if attempt.fit else np.nan
        yield {"parameter": one, "other_parameter": other, "correlation": correlation}


def _points(attempt: Attempt) -> Iterator[Row]:
    if attempt.fit:
        x = np.linspace(attempt.means.x.min(), attempt.means.x.max(), CURVE_POINTS)
        y = attempt.curve.predict(x, *attempt.fit.estimates[: len(attempt.curve.parameters)])
        yield from ({"x": at, "y": size} for at, size in zip(x, y, strict=True))


def _yearly_fits(run: Run) -> Iterator[Row]:
    """A year that is too thin to fit is simply not among them: the pooled relation does not depend on these."""
    for key, means in split(run.frame("means_at_length").dropna(subset="year"), list(dict.fromkeys([*run.by, "year"]))):
        if means.fish.sum() >= FEWEST_FOR_A_YEAR and (fit := _attempt({}, curve_of("length_weight"), means).fit):
            yield _conversion(key, fit) | {"b_se": fit.se[1], "fish": means.fish.sum()}
