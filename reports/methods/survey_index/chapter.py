"""The survey index's share of a paper: its tables, and the values that text.md.j2 quotes."""

from collections.abc import Iterator
from typing import Any

from fishhouse.analysis.engine.groups import rows_of
from fishhouse.reports.kit.exhibits import Chapter, Column, Figure, Table
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.tables import YEAR, filled, label_columns, spread
from fishhouse.reports.methods.survey_index.figures import VARIABLES, figures
from fishhouse.reports.methods.survey_index.readings import readings
from fishhouse.reports.methods.survey_index.structure import structure_exhibits
from fishhouse.reports.methods.survey_index.terms import SAMPLING_APPENDIX, Terms, terms_of

LIMITS = [Column("lci", "Lower", quantity="value"), Column("uci", "Upper", quantity="value")]


def chapter(results: Results) -> Chapter:
    terms = terms_of(results.settings)
    exhibits: list[Table | Figure] = [
        *_index_tables(results, terms),
        *_design_tables(results, terms),
        *figures(results, terms),
    ]
    exhibits += structure_exhibits(results, terms)
    values = {
        "terms": terms,
        "series": list(_series(results)),
        "years": results.table("annual").dropna(subset="value").year,
        "by": results.by,
        "has_ages": bool(len(results.table("at_age"))),
        "variables": VARIABLES,
        "shown": {exhibit.key for exhibit in exhibits},
        **{name: results.table(name) for name in ("annual", "summary", "environment")},
        **readings(results, [exhibit.key for exhibit in exhibits]),
    }
    return Chapter(f"Survey index of {terms.species} in {terms.quantity}", exhibits, values)


def _series(results: Results) -> Iterator[dict[str, Any]]:
    annual, correlations = results.table("annual"), results.table("environment_correlations")
    for group, summary in results.groups("summary"):
        yield {
            **summary.to_dict("records")[0],
            "group": group,
            "annual": rows_of(annual, group),
            "samples": rows_of(results.table("fish_samples"), group).query("measured_fish > 0"),
            "age_groups": rows_of(results.table("age_groups"), group),
            "correlations": rows_of(correlations, group).dropna().to_dict("records"),
        }


def _index_tables(results: Results, terms: Terms) -> Iterator[Table]:
    annual, calibration = results.table("annual"), results.table("calibration")
    limits = LIMITS if results.settings.bootstrap else []
    with_limits = " and 95% bootstrap limits" if limits else ""
    index = Table(
        key="index",
        caption=f"Stratified mean catch of {terms.species} ({terms.unit}), with its coefficient of variation (CV)"
        f"{with_limits}.",
        source=["annual"],
        frame=annual,
        columns=[YEAR, Column("value", "Mean"), Column("cv", "CV", 2), *limits],
    )
    yield spread(index, results.by)
    if len(calibration):
        yield Table(
            key="calibration",
            caption=f"Calibration factors that multiplied the catch of {terms.species} in {terms.quantity}.",
            source=["calibration"],
            frame=calibration,
            columns=[
                *label_columns(["first_year", "last_year", "vessel"]),
                Column("factor", "Factor"),
                Column("tows", "Tows", 0),
            ],
            note="A dash matches every year or vessel.",
        )


def _design_tables(results: Results, terms: Terms) -> Iterator[Table]:
    keys = [*results.by, "year"]
    frame = (
        results.table("annual").merge(results.table("efficiency"), on=keys).merge(results.table("day_night"), on=keys)
    )
    columns = [
        Column("tows", "All", 0, "Tows"),
        Column("positive_tows", "Positive", 0, "Tows"),
        Column("strata", "Sampled", 0, "Strata"),
        Column("single_tow_strata", "One tow", 0, "Strata"),
        Column("area_covered", "Area share", 3, "Strata"),
        Column("stratification_pct", "Stratification", 1, "Variance saved (%)"),
        Column("allocation_pct", "Allocation", 1, "Variance saved (%)"),
        Column("ratio", "Day ratio", 2),
        Column("biomass_mt", "Biomass (t)", 0),
    ]
    yield Table(
        key="sampling",
        caption=f"Sampling and design efficiency behind the index of {terms.species} in {terms.quantity}. Area share "
        "is the part of the design's area in sampled strata.",
        source=["annual", "efficiency", "day_night"],
        appendix=SAMPLING_APPENDIX,
        frame=frame,
        columns=[*label_columns(keys), *filled(frame, columns)],
    )
