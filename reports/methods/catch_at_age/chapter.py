"""Catch at age's share of a paper: its exhibits, and the values that text.md.j2 quotes."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from fishhouse.analysis.engine.groups import rows_of
from fishhouse.reports.kit.exhibits import Chapter, Figure, Table
from fishhouse.reports.kit.ranges import ranging
from fishhouse.reports.kit.results import Results
from fishhouse.reports.methods.catch_at_age import figures, tables
from fishhouse.reports.methods.catch_at_age.series import series_of


def chapter(results: Results) -> Chapter:
    """Appendices are lettered as they first appear, so percentages come before histograms, as in the source."""
    settings, series = results.settings, series_of(results)
    curves = [tables.curve_table(results)] if settings.growth else []
    percents, keys = list(tables.percent_tables(settings, series)), list(tables.key_tables(results))
    histograms = list(figures.histograms(settings, series))
    exhibits: list[Table | Figure] = [
        *tables.sample_tables(results),
        *curves,
        *figures.key_figures(results),
        *figures.mean_age_figures(results),
        *percents,
        *histograms,
        *keys,
    ]
    values = {
        "by": results.by,
        "groups": list(_groups(results)),
        "years": results.table("samples").year,
        "comparison": results.table("comparison"),
        "samples": results.table("samples"),
        "modes": _modes(results),
        "ranging": ranging,
        "key_samples": results.table("key_samples"),
        "has_all_regions": any(one.suffix for one in series),
        "is_sloped": any(column.name == "slope" for table in curves for column in table.columns),
        "percent_keys": [table.key for table in percents],
        "histogram_keys": [figure.key for figure in histograms if not figure.continues],
        "key_keys": [table.key for table in keys],
        "shown": {exhibit.key for exhibit in exhibits},
    }
    return Chapter("Catch at age", exhibits, values)


def _groups(results: Results) -> Iterator[dict[str, Any]]:
    """Each by group, with the commonest age in the last year that has one."""
    ages = results.table("ages").dropna(subset="categorical_pct")
    for group, comparison in results.groups("comparison"):
        commonest = rows_of(ages, group).sort_values(["year", "categorical_pct"]).tail(1).to_dict("records")
        yield {"group": group, "comparison": comparison, "commonest": commonest[0] if commonest else None}


def _modes(results: Results) -> pd.DataFrame:
    """The commonest age of each year and group. Ages that tie are all there."""
    ages = results.table("ages").dropna(subset="categorical_pct")
    most = ages.groupby([*results.by, "year"]).categorical_pct.transform("max")
    return ages[ages.categorical_pct >= most - 1e-9]
