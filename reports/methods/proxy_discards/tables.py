"""The proxy discards' tables. One that the data cannot fill is left out."""

from collections.abc import Iterator

import pandas as pd

from fishhouse.reports.kit.exhibits import Column, Table
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.tables import YEAR, label_columns, spread
from fishhouse.reports.kit.wording import sentence_case, year_span
from fishhouse.reports.methods.proxy_discards.terms import APPROACHES, Terms

APPENDIX = "Estimates behind the proxy discards"
CV = Column("cv", "CV", 2)


def tables(results: Results, terms: Terms) -> Iterator[Table]:
    for make in (_proxies, _skill, _sensitivity, _annual, _rates):
        table = make(results, terms)
        if len(table.frame):
            yield table


def _proxies(results: Results, terms: Terms) -> Table:
    annual = results.table("annual")
    early = annual[annual.source == "proxy"]
    table = Table(
        key="proxies",
        caption=f"Proxy discards{terms.of_species} (fish) for the {terms.target} by the {terms.approach} approach, "
        "with their coefficients of variation (CV).",
        source=["annual"],
        frame=early,
        columns=[YEAR, Column("value", "Proxy", 0), CV],
        note="A dash is unknown, not zero. A proxy of 0 has no CV." if early.cv.isna().any() else "",
    )
    return spread(table, results.by)


def _skill(results: Results, terms: Terms) -> Table:
    skill, ratio_years = results.table("skill"), results.settings.ratio_years
    periods = {"all": "All", "other": f"Not {year_span(*ratio_years)}" if ratio_years else ""}
    return Table(
        key="skill",
        caption=f"How well each approach predicts the discards that the {terms.target} reported. A perfect one has a "
        "total of 1 and no error. RMSE is the root mean squared error.",
        source=["skill"],
        frame=skill.assign(
            period=skill.period.map(periods), approach=skill.approach.map(lambda name: sentence_case(APPROACHES[name]))
        ),
        columns=[
            *label_columns(results.by),
            Column("period", "Reported years", label=True),
            Column("approach", "Approach", label=True),
            Column("years", "Years", 0),
            Column("total_ratio", "Total, over reported", 2),
            Column("median_error_pct", "Median error (%)", 0),
            Column("rmse", "RMSE (fish)", 0),
            Column("correlation", "Correlation", 2),
        ],
    )


def _sensitivity(results: Results, terms: Terms) -> Table:
    rows = results.table("sensitivity")
    table = Table(
        key="sensitivity",
        caption="The superratio that other ranges of years would give: those that start with the range used, and "
        "those of its length.",
        source=["sensitivity"],
        appendix=APPENDIX,
        frame=rows,
        columns=[*label_columns(["first_year", "last_year"]), Column("value", "Superratio", 3), CV],
        marks=pd.DataFrame({"value": (rows.same_start & rows.same_length).map({True: "†", False: ""})}),
        note="† The range used.",
    )
    return spread(table, results.by)


def _annual(results: Results, terms: Terms) -> Table:
    return Table(
        key="annual",
        caption=f"Landings and discards{terms.of_species} (fish) for the {terms.target} in all years.{terms.mortality}",
        source=["annual"],
        appendix=APPENDIX,
        frame=results.table("annual"),
        columns=[
            *label_columns([*results.by, "year"]),
            Column("source", "Discards from", label=True),
            Column("landings", "Fish", 0, "Landings"),
            Column("landings_cv", "CV", 2, "Landings"),
            Column("value", "Fish", 0, "Discards"),
            Column("cv", "CV", 2, "Discards"),
            *[Column("dead_discards", "Dead", 0, "Discards")] * bool(terms.mortality),
        ],
    )


def _rates(results: Results, terms: Terms) -> Table:
    rates = results.table("rates")
    few = rates.few_landed.eq(True) & rates.rate.notna()
    table = Table(
        key="rates",
        caption=f"Landings and discards (fish) and discard rates of the donor (the {terms.donor}) and the target (the "
        f"{terms.target}). The target's discards before {results.settings.reliable_from} are not used.",
        source=["rates"],
        appendix=APPENDIX,
        frame=rates.assign(survey=rates.survey.str.capitalize()),
        columns=[
            *label_columns([*results.by, "year"]),
            Column("landings", "Landings", 0),
            Column("discards", "Discards", 0),
            Column("rate", "Rate", 2),
        ],
        marks=pd.DataFrame({"rate": few.map({True: "†", False: ""})}),
        note="† The rate rests on very few landed fish." if few.any() else "",
    )
    return spread(table, ["survey"])
