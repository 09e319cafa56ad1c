"""The catch rate index's share of a paper: its exhibits, and the values that text.md.j2 quotes."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from fishhouse.analysis.engine.groups import rows_of, split
from fishhouse.analysis.methods.cpue_index.bindings import HOURS_PER_DAY
from fishhouse.analysis.methods.cpue_index.fit_cautions import COMPONENTS
from fishhouse.analysis.methods.cpue_index.selection import WOULD_ENTER
from fishhouse.reports.kit.exhibits import Chapter, Figure, Table
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.wording import fixed, percent
from fishhouse.reports.methods.cpue_index import claims
from fishhouse.reports.methods.cpue_index.diagnostics import diagnostic_figures
from fishhouse.reports.methods.cpue_index.figures import figures
from fishhouse.reports.methods.cpue_index.maps import maps
from fishhouse.reports.methods.cpue_index.tables import tables
from fishhouse.reports.methods.cpue_index.terms import factor_name, terms_of


def chapter(results: Results) -> Chapter:
    terms, annual = terms_of(results), results.table("annual")
    exhibits: list[Table | Figure] = [
        exhibit for make in (tables, maps, figures, diagnostic_figures) for exhibit in make(results, terms)
    ]
    shown = [exhibit.key for exhibit in exhibits if not exhibit.continues]
    values = {
        "terms": terms,
        "annual": annual,
        "current": claims.current(annual, results.by),
        "has_index": bool(annual["value"].notna().any()),
        "said": _said(results),
        "series": list(_series(results)),
        "subsets": [
            {**rows.to_dict("records")[0], "group": group}
            for group, rows in split(results.table("subset"), results.settings.subset_by)
        ],
        "years": annual["year"],
        "by": results.by,
        "factor_name": factor_name,
        "components": COMPONENTS,
        "hours_per_day": HOURS_PER_DAY,
        "shown": shown,
        "numbered": {
            kind: [key for key in shown if key.startswith(kind)]
            for kind in ("steps_", "influence_", "diagnostics_", "effects_")
        },
    }
    title = f"Survey index of {terms.species}" if terms.survey else f"Standardized catch rates of {terms.species}"
    return Chapter(title, exhibits, values)


def _said(results: Results) -> dict[str, Any]:
    """Clauses and numbers for the text. One that is empty, or not known, is left unsaid."""
    settings, by, table = results.settings, results.by, results.table
    annual, summary, models, subset = map(table, ("annual", "summary", "models", "subset"))
    sampled = annual[annual["trips"] != 0]
    explained = models.groupby("component")["explained_pct"]
    return {
        "shown_only": claims.shown_only(annual),
        "records": summary["trips"].sum(skipna=False),
        "per_year": claims.ranged(sampled["trips"]),
        "positive": claims.ranged(summary["positive_pct"], percent),
        "positive_by_year": claims.ranged(100 * sampled["positive_share"], percent),
        "cvs": claims.ranged(annual["cv"], fixed),
        "median_cv": annual["cv"].median(),
        "detectable": np.exp(2 * np.sqrt(2 * np.log1p(annual["cv"].median() ** 2))),
        "adjustment": claims.ranged(summary["mean_adjustment_pct"][summary["years"] > 1], percent),
        "most_adjustment_pct": summary["mean_adjustment_pct"][summary["years"] > 1].max(),
        "kept": claims.ranged(100 * subset["selected_trips"] / subset["trips"], percent),
        "kept_positive": claims.ranged(100 * subset["selected_positive_trips"] / subset["positive_trips"], percent),
        "chosen": claims.chosen(models, [*settings.all_factors, *settings.covariates]),
        "explained": {component: claims.ranged(values, claims.explained) for component, values in explained},
        "theta": claims.ranged(models["theta"].clip(upper=1000)),
        "is_poisson": bool((models["theta"].dropna() >= 1000).any()),
        "drift": claims.drift(annual, by),
        "strongest": claims.strongest(table("influence"), by),
        "effects": claims.covariate_effects(table("effects"), by),
        "random": claims.random_sizes(table("random")),
        "tails": claims.tails(table("residual_quantiles"), by),
        "calibration": claims.calibration(table("fitted_tenths")),
        "zeros": claims.zeros(table("count_frequencies")),
        "previous": claims.against_previous(annual, table("previous"), by),
        "coverage": claims.coverage_shift(table("station_years"), by),
        "by_year": any("year" in term for term in settings.random_terms),
    }


def _series(results: Results) -> Iterator[dict[str, Any]]:
    """Each series by itself, for an author's own template."""
    annual, models, steps, influence = map(results.table, ("annual", "models", "steps", "influence"))
    for number, (group, summary) in enumerate(results.groups("summary"), start=1):
        influences = rows_of(influence, group).dropna(subset="overall_pct").sort_values("overall_pct")
        tried = rows_of(steps, group)
        yield {
            **summary.to_dict("records")[0],
            "number": number,
            "influence_key": f"influence_{number}",
            "group": group,
            "annual": rows_of(annual, group),
            "models": rows_of(models, group).to_dict("records"),
            "year_interactions": list(dict.fromkeys(tried["factor"][tried["outcome"] == WOULD_ENTER])),
            "strongest": influences[influences["component"].isin(["positive", "count"])].tail(1).to_dict("records"),
        }
