"""Builds maturity. SQL counts the mature fish at each length or age, and each link is fitted to those counts."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from sqlglot import exp

from fishhouse.analysis.engine.groups import rows_of
from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.maturity import cautions
from fishhouse.analysis.methods.maturity.ogive import LINKS, Array, Ogive, fit_ogive
from fishhouse.analysis.methods.maturity.settings import Settings
from fishhouse.common.errors import ProjectError
from fishhouse.etl.steps.binding import parse_expression

CURVE_POINTS = 101

Row = dict[str, Any]


def build(run: Run, settings: Settings) -> None:
    _bind_stages(run, settings)
    _require_condition(run)
    run.require_rows("used_fish", "fish")
    counts, classes = run.frame("counts"), run.frame("classes")
    tables: dict[str, list[Row]] = defaultdict(list)
    for sample in run.rows("samples"):
        group = {column: sample[column] for column in run.by}
        fits = _fit_links(rows_of(counts, group)) if cautions.can_be_fitted(run, settings, group, sample) else {}
        if fits:
            cautions.check_fit(run, settings, group, sample, fits[settings.link])
        own = rows_of(classes, group)
        for table, rows in {
            "parameters": _parameters(fits.get(settings.link)),
            "fits": (_summary(link, fits.get(link)) for link in LINKS),
            "curves": _points(fits.get(settings.link), np.linspace(own.x.min(), own.x.max(), CURVE_POINTS)),
            "fitted_classes": _points(fits.get(settings.link), own.x.to_numpy(float)),
        }.items():
            tables[table] += [group | row for row in rows]
    for table, found in tables.items():
        run.write(table, found)
    cautions.check_fish(run, settings)


def _bind_stages(run: Run, settings: Settings) -> None:
    """`$stages` lists the columns that the condition reads, as text."""
    columns = parse_expression(settings.mature, "mature").find_all(exp.Column)
    names = sorted({column.name.lower() for column in columns} & set(run.columns("input_fish")))
    run.bind(stages=[exp.cast(exp.column(name, quoted=True), "VARCHAR") for name in names] or [""])


def _require_condition(run: Run) -> None:
    """SQL would take any stage but 0 for true."""
    is_boolean = run.columns("answers")["answer"] == "BOOLEAN"
    if not is_boolean and (others := set(run.levels("answers", "answer")) - {"0", "1", "0.0", "1.0"}):
        raise ProjectError(
            f'mature must be true or false for each fish, as "stage >= 3" is, and it gives "{min(others)}".'
        )


def _fit_links(counts: pd.DataFrame) -> dict[str, Ogive | None]:
    x, mature, fish = (counts[column].to_numpy(float) for column in ("x", "mature_fish", "fish"))
    return {link: fit_ogive(x, mature, fish, link) for link in LINKS}


def _parameters(fit: Ogive | None) -> Iterator[Row]:
    values = [(np.nan, np.nan)] * 4
    if fit:
        values = [
            *zip(fit.coefficients, np.sqrt(np.diag(fit.covariance)), strict=True),
            *map(fit.reaching, (0.5, 0.95)),
        ]
    for name, (estimate, se) in zip(("intercept", "slope", "at_50", "at_95"), values, strict=True):
        yield {"parameter": name, "estimate": estimate, "se": se}


def _summary(link: str, fit: Ogive | None) -> Row:
    return {"link": link, "aic": fit.aic if fit else np.nan, "at_50": fit.reaching(0.5)[0] if fit else np.nan}


def _points(fit: Ogive | None, x: Array) -> Iterator[Row]:
    for point in zip(x, *fit.predict(x), strict=True) if fit else ():
        yield dict(zip(("x", "fitted", "lower", "upper"), point, strict=True))
