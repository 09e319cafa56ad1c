"""The catch rate index's share of a paper: its tables, and the values that text.md.j2 quotes."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from fishhouse.analysis.engine.groups import Group, rows_of, split
from fishhouse.analysis.methods.cpue_index.bindings import HOURS_PER_DAY
from fishhouse.analysis.methods.cpue_index.selection import ALIASED, ENTERED, WOULD_ENTER
from fishhouse.common.phrases import in_group
from fishhouse.reports.kit.exhibits import Chapter, Column, Figure, Table
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.tables import YEAR, label_columns
from fishhouse.reports.kit.wording import fixed, known, sentence_case
from fishhouse.reports.methods.cpue_index.diagnostics import diagnostic_figures
from fishhouse.reports.methods.cpue_index.figures import figures
from fishhouse.reports.methods.cpue_index.terms import COMPONENTS, Terms, factor_name, terms_of

OUTCOME_MARKS = {ENTERED: "†", WOULD_ENTER: "‡", ALIASED: "§"}
OUTCOME_NOTES = {
    "†": "Entered the model.",
    "‡": "Would enter, but is left out because it is an interaction with year.",
    "§": "Adds no degree of freedom.",
    "¶": "Could not be fitted.",
}


def chapter(results: Results) -> Chapter:
    terms = terms_of(results.settings)
    tables = (_regulations, _subset, _steps, _index, _associations)
    exhibits: list[Table | Figure] = [
        *(table for make in tables for table in make(results, terms)),
        *figures(results, terms),
        *diagnostic_figures(results, terms),
    ]
    values = {
        "terms": terms,
        "series": list(_series(results)),
        "subsets": [
            {**rows.to_dict("records")[0], "group": group}
            for group, rows in split(results.table("subset"), results.settings.subset_by)
        ],
        "years": results.table("annual")["year"],
        "by": results.by,
        "factor_name": factor_name,
        "components": COMPONENTS,
        "hours_per_day": HOURS_PER_DAY,
        "shown": [exhibit.key for exhibit in exhibits if not exhibit.continues],
    }
    return Chapter(f"Standardized catch rates of {terms.species}", exhibits, values)


def _series(results: Results) -> Iterator[dict[str, Any]]:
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
            "strongest": influences[influences["component"] == "positive"].tail(1).to_dict("records"),
        }


def _regulations(results: Results, terms: Terms) -> Iterator[Table]:
    if len(frame := results.table("regulations")):
        yield Table(
            key="regulations",
            caption=f"Changes in the regulations that bear on catch rates of {terms.species}.",
            source=["regulations"],
            frame=frame,
            columns=[Column("effective", "Effective date", label=True), Column("action", "Action")],
        )


def _subset(results: Results, terms: Terms) -> Iterator[Table]:
    if len(frame := results.table("subset")):
        yield Table(
            key="subset",
            caption=f"Selection of trips by the Stephens-MacCall method. A positive trip caught {terms.species}.",
            source=["subset"],
            frame=frame,
            columns=[
                *label_columns(results.settings.subset_by),
                Column("trips", "All", 0, "Usable trips"),
                Column("positive_trips", "Positive", 0, "Usable trips"),
                Column("species", "Other species", 0),
                Column("threshold", "Threshold", 2),
                Column("selected_trips", "All", 0, "Selected trips"),
                Column("selected_positive_trips", "Positive", 0, "Selected trips"),
            ],
        )


def _steps(results: Results, terms: Terms) -> Iterator[Table]:
    steps, models = results.table("steps"), results.table("models")
    for number, (group, _) in enumerate(results.groups("summary"), start=1):
        for model in rows_of(models, group).to_dict("records"):
            tried = rows_of(steps, {**group, "component": model["component"]})
            if len(tried):
                yield _steps_table(f"steps_{model['component']}_{number}", group, model, tried, results)


def _steps_table(key: str, group: Group, model: dict[str, Any], tried: pd.DataFrame, results: Results) -> Table:
    """Each step lists the model so far, and then its candidates from the best down."""
    tried = tried.assign(is_candidate=tried["factor"] != "base").sort_values(
        ["step", "is_candidate", "deviance_per_df"]
    )
    marks = tried["outcome"].map(lambda outcome: OUTCOME_MARKS.get(outcome, "¶") if known(outcome) else "").astype(str)
    frame = tried.assign(
        step=tried["step"].astype(str).mask(tried["is_candidate"], ""),
        factor=("+ " + tried["factor"].map(factor_name) + " " + marks).where(tried["is_candidate"], "Model so far"),
        p=[None if not known(p) else "<0.0001" if p < 1e-4 else fixed(p, 4) for p in tried["p"]],
    )
    columns = [
        Column("step", "Step", label=True),
        Column("factor", "Factor", label=True),
        Column("df", "df", 0),
        Column("deviance", "Deviance", 1),
        Column("deviance_per_df", "Deviance/df", 4),
        Column("pct_reduction", "Reduction (%)", 2),
        *([Column("log_likelihood", "Log-likelihood", 1)] if tried["log_likelihood"].notna().any() else []),
        Column("chisq", "χ²", 2),
        Column("p", "p"),
    ]
    kind = "Stepwise selection" if results.settings.selection == "stepwise" else "Sequential analysis of deviance"
    return Table(
        key=key,
        caption=f"{kind} for the {COMPONENTS[model['component']]} model{in_group(group)}. "
        f"Final model: {factor_name(model['formula'])}.",
        source=["steps", "models"],
        frame=frame,
        columns=columns,
        note=" ".join(f"{mark} {note}" for mark, note in OUTCOME_NOTES.items() if (marks == mark).any()),
    )


def _index(results: Results, terms: Terms) -> Iterator[Table]:
    yield Table(
        key="index",
        caption=f"Standardized index of {terms.species}, with its approximate 95% limits and coefficient of variation "
        "(CV). The index and the nominal catch rate each have a mean of 1 over the years of a series.",
        source=["annual"],
        frame=results.table("annual"),
        columns=[
            *label_columns(results.by),
            YEAR,
            Column("trips", "All", 0, "Trips"),
            Column("positive_trips", "Positive", 0, "Trips"),
            Column("nominal", "Nominal", 3),
            Column("value", "Index", 3),
            Column("lci", "Lower", 3, "95% limits"),
            Column("uci", "Upper", 3, "95% limits"),
            Column("cv", "CV", 3),
        ],
    )


def _associations(results: Results, terms: Terms) -> Iterator[Table]:
    frame, by = results.table("associations"), results.settings.subset_by
    if "withheld" in frame:  # even the name of a species, or that it never came with the target, is someone's catch
        frame = frame[~frame["withheld"]]
    if frame.empty:
        return
    frame = frame.sort_values([*by, "coefficient"], ascending=[*(True for _ in by), False])
    remarks = frame["status"].where(frame["status"] != "estimated", "").map(sentence_case)
    yield Table(
        key="species",
        caption=f"Coefficients of the Stephens-MacCall regression: the change in the log odds of catching "
        f"{terms.species} on a trip that caught each other species, with its standard error (SE).",
        source=["associations"],
        appendix="Species associations",
        frame=frame.assign(remark=remarks),
        columns=[
            *label_columns([*by, "species"]),
            Column("trips", "All", 0, "Trips"),
            Column("positive_trips", "With the target", 0, "Trips"),
            Column("coefficient", "Coefficient", 3),
            Column("se", "SE", 3),
            *([Column("remark", "Remark")] if remarks.any() else []),
        ],
        note="Species that too few vessels caught are withheld."
        if len(frame) < len(results.table("associations"))
        else "",
    )
