"""The tables of an index: its data, the index itself, its models and how they were chosen."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from fishhouse.analysis.engine.groups import Group, rows_of
from fishhouse.analysis.methods.cpue_index.fit_cautions import COMPONENTS
from fishhouse.analysis.methods.cpue_index.selection import ALIASED, DROPPED, ENTERED, WOULD_ENTER
from fishhouse.reports.kit.exhibits import Column, Table
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.tables import YEAR, filled, label_columns
from fishhouse.reports.kit.wording import fixed, in_group, known, sentence_case
from fishhouse.reports.methods.cpue_index.terms import Terms, factor_name, species_label

OUTCOME_MARKS = {ENTERED: "†", WOULD_ENTER: "‡", ALIASED: "§", DROPPED: "‖"}
OUTCOME_NOTES = {
    "†": "Entered the model.",
    "‖": "Left the model.",
    "‡": "Would enter, but is left out because it is an interaction with year.",
    "§": "Changes no degree of freedom.",
    "¶": "Could not be fitted.",
}
SEARCHES = {
    "stepwise": "Stepwise selection",
    "all": "Sequential analysis of deviance",
    "aic": "Backward selection by AIC",
}


def tables(results: Results, terms: Terms) -> Iterator[Table]:
    for make in (_stations, _regulations, _subset, _index, _models, _random, _steps, _associations):
        yield from make(results, terms)


def _stations(results: Results, terms: Terms) -> Iterator[Table]:
    if len(frame := results.table("station_years")):
        samples = sentence_case(terms.samples)
        columns = [
            Column("stations", "All", 0, samples),
            Column("positive_stations", "Positive", 0, samples),
            Column("strata", "Strata", 0),
            Column("least_depth_m", "Least", 0, "Depth (m)"),
            Column("most_depth_m", "Greatest", 0, "Depth (m)"),
            Column("least_latitude", "South", 1, "Latitude (°N)"),
            Column("most_latitude", "North", 1, "Latitude (°N)"),
            Column("mean_bottom_temp_c", "Mean bottom temperature (°C)", 1),
            Column("nominal_cpue", f"Mean {terms.unit}"),
        ]
        yield Table(
            key="stations",
            caption=f"Stations behind the index of {terms.species}, by year. A positive {terms.sample} recorded it.",
            source=["station_years"],
            frame=frame,
            columns=[*label_columns(results.by), YEAR, *filled(frame, columns)],
        )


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
            caption=f"Selection of {terms.samples} by the Stephens-MacCall method. A positive {terms.sample} caught "
            f"{terms.species}.",
            source=["subset"],
            frame=frame,
            columns=[
                *label_columns(results.settings.subset_by),
                Column("trips", "All", 0, f"Usable {terms.samples}"),
                Column("positive_trips", "Positive", 0, f"Usable {terms.samples}"),
                Column("species", "Other species", 0),
                Column("threshold", "Threshold", 2),
                Column("selected_trips", "All", 0, f"Selected {terms.samples}"),
                Column("selected_positive_trips", "Positive", 0, f"Selected {terms.samples}"),
            ],
        )


def _index(results: Results, terms: Terms) -> Iterator[Table]:
    annual = results.table("annual")
    digits = 3 if ((annual["value"] * annual["cv"]) < 0.02).any() else 2
    yield Table(
        key="index",
        caption=f"Standardized index of {terms.species}, with its approximate 95% limits and coefficient of variation "
        "(CV). The index and the nominal catch rate each have a mean of 1 over the years of a series.",
        source=["annual"],
        frame=annual,
        columns=[
            *label_columns(results.by),
            YEAR,
            Column("trips", "All", 0, sentence_case(terms.samples)),
            Column("positive_trips", "Positive", 0, sentence_case(terms.samples)),
            Column("nominal", "Nominal", digits),
            Column("value", "Index", digits),
            Column("lci", "Lower", digits, "95% limits"),
            Column("uci", "Upper", digits, "95% limits"),
            Column("cv", "CV", 3 if (annual["cv"] < 0.05).any() else 2),
        ],
    )


def _named(frame: pd.DataFrame, column: str) -> pd.DataFrame:
    """With its components and the terms in `column` in words."""
    return frame.assign(
        component=frame["component"].map(COMPONENTS).map(sentence_case),
        **{column: frame[column].map(lambda term: sentence_case(factor_name(term)), na_action="ignore")},
    )


def _models(results: Results, terms: Terms) -> Iterator[Table]:
    if len(frame := results.table("models")):
        columns = [
            Column("df", "Residual df", 0),
            Column("explained_pct", "Deviance explained (%)", 1),
            Column("theta", "θ", significant=3),
            *[Column("aic", "AIC", 1)] * (results.settings.distribution != "delta"),
        ]
        yield Table(
            key="models",
            caption=f"Final models for {terms.species}, with their degrees of freedom (df).",
            source=["models"],
            frame=_named(frame, "formula"),
            columns=[
                *label_columns(results.by),
                Column("component", "Model", label=True),
                Column("formula", "Terms"),
                *filled(frame, columns),
            ],
            note="Deviance explained includes the predicted random effects." * bool(results.settings.random),
        )


def _random(results: Results, terms: Terms) -> Iterator[Table]:
    if len(frame := results.table("random")):
        yield Table(
            key="random",
            caption=f"Standard deviations (SD) of the random effects for {terms.species}, in log odds for the "
            "proportion positive and in log catch rate for the other model.",
            source=["random"],
            frame=_named(frame, "term"),
            columns=[
                *label_columns(results.by),
                Column("component", "Model", label=True),
                Column("term", "Random term", label=True),
                Column("sd", "SD", 2),
            ],
        )


def _steps(results: Results, terms: Terms) -> Iterator[Table]:
    steps, models = results.table("steps"), results.table("models")
    for number, (group, _) in enumerate(results.groups("summary"), start=1):
        for model in rows_of(models, group).to_dict("records"):
            tried = rows_of(steps, {**group, "component": model["component"]}).dropna(subset="factor")
            if len(tried) and known(model["formula"]):
                yield _steps_table(f"steps_{model['component']}_{number}", group, model, tried, results, terms)


def _steps_table(
    key: str, group: Group, model: dict[str, Any], tried: pd.DataFrame, results: Results, terms: Terms
) -> Table:
    """Each step lists the model so far, and then its candidates from the best down."""
    selection = results.settings.selection
    by_aic = selection == "aic"
    tried = tried.assign(is_candidate=tried["factor"] != "base")
    if selection == "all":  # the model so far is the row above
        tried = tried[tried["is_candidate"] | (tried["step"] == 1) | _has_interaction(tried)]
    tried = tried.sort_values(["step", "is_candidate", "aic" if by_aic else "deviance_per_df"])
    marks = tried["outcome"].map(lambda outcome: OUTCOME_MARKS.get(outcome, "¶") if known(outcome) else "").astype(str)
    signs = (by_aic & ~_has_interaction(tried)).map({True: "− ", False: "+ "})
    frame = tried.assign(
        step=tried["step"].astype(str).mask(tried["step"].duplicated(), ""),
        factor=(signs + tried["factor"].map(factor_name) + " " + marks).where(tried["is_candidate"], "Model so far"),
        p=[None if not known(p) else "<0.0001" if p < 1e-4 else fixed(p, 4) for p in tried["p"]],
    )
    fit = [Column("deviance_per_df", "Deviance/df", 4), Column("pct_reduction", "Reduction (%)", 2)]
    return Table(
        key=key,
        caption=f"{SEARCHES[selection]} for the {COMPONENTS[model['component']]} model of {terms.species}"
        f"{in_group(group)}. Final model: {factor_name(model['formula'])}.",
        source=["steps", "models"],
        frame=frame,
        columns=[
            Column("step", "Step", label=True),
            Column("factor", "Term", label=True),
            Column("df", "df", 0),
            Column("deviance", "Deviance", 1),
            *([Column("aic", "AIC", 1)] if by_aic else fit),
            *filled(tried, [Column("log_likelihood", "Log-likelihood", 1)]),
            Column("chisq", "χ²", 1),
            Column("p", "p"),
        ],
        note=" ".join(f"{mark} {note}" for mark, note in OUTCOME_NOTES.items() if (marks == mark).any()),
    )


def _has_interaction(tried: pd.DataFrame) -> pd.Series:
    """Whether each row's step is one that tries interactions."""
    return tried["step"].isin(tried["step"][tried["factor"].str.contains(":")])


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
        f"{terms.species} on a {terms.sample} that caught each other species, with its standard error (SE).",
        source=["associations"],
        frame=frame.assign(remark=remarks, species=frame["species"].map(species_label)),
        columns=[
            *label_columns([*by, "species"]),
            Column("trips", "All", 0, sentence_case(terms.samples)),
            Column("positive_trips", "With the target", 0, sentence_case(terms.samples)),
            Column("coefficient", "Coefficient", 2),
            Column("se", "SE", 2),
            *([Column("remark", "Remark")] if remarks.any() else []),
        ],
        note="Species that too few vessels caught are withheld." * (len(frame) < len(results.table("associations"))),
    )
