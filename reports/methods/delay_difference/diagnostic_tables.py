"""The tables that compare the base fit with its profiles and its retrospective peels."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from fishhouse.reports.kit.exhibits import Column, Table
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.wording import heading
from fishhouse.reports.methods.delay_difference.terms import DIAGNOSTICS, QUANTITIES, TRENDS, component_name, runs

RUN = Column("name", "Run", label=True)


def diagnostic_tables(results: Results) -> Iterator[Table]:
    tried = runs(results)
    if len(tried) > 1:
        terms = results.table("profile_likelihood")
        yield _outcomes(results, tried, terms)
        yield _objectives(tried, terms)
        yield _weights(tried, terms)
    if len(rho := results.table("mohns_rho")):
        yield _mohns_rho(rho)


def _failures(table: Table) -> Table:
    """Marks the runs that have no numbers because they did not converge."""
    failed = table.frame.failure.notna()
    if not failed.any():
        return table
    marks = pd.DataFrame({"name": failed.map({True: "†", False: ""})})
    return replace(table, marks=marks, note=f"{table.note} † Did not converge.".strip())


def _outcomes(results: Results, frame: pd.DataFrame, terms: pd.DataFrame) -> Table:
    last_year = str(frame.year.max())
    scales = [survey.name for survey in results.settings.surveys if survey.kind != "index"]
    q = {f"q_{n}": frame.run.map(terms[terms.survey == name].set_index("run").q) for n, name in enumerate(scales)}
    table = Table(
        key="profiles",
        caption="Reference points and status from the base fit, and from runs that each change one assumption.",
        source=["profiles", "profile_recent", "profile_likelihood"],
        frame=frame.assign(**q),
        columns=[
            RUN,
            Column("objective_change", "Change in objective", 2),
            Column("msy_mt", "MSY (t)"),
            Column("bmsy_mt", "Bmsy (t)"),
            Column("fmsy", "Fmsy", 2),
            Column("recent_biomass_mt", "B (t)", group="Last 3 years"),
            Column("recent_f", "F", 2, "Last 3 years"),
            Column("b_ratio", "B/Bmsy", 2, last_year),
            Column("f_ratio", "F/Fmsy", 2, last_year),
            *(Column(column, f"q, {heading(name)}", 2) for column, name in zip(q, scales, strict=True)),
        ],
        note="B is average biomass. A negative change in the objective is a closer fit.",
    )
    return _failures(table)


def _components(terms: pd.DataFrame) -> list[str]:
    """In the objective's order, with the total last."""
    return sorted(terms.sort_values("position").component.unique(), key=lambda component: component == "total")


def _objectives(frame: pd.DataFrame, terms: pd.DataFrame) -> Table:
    by_run = terms.assign(shown=terms.unweighted.where(terms.survey.notna(), terms.value))
    wide = by_run.pivot(index="run", columns="component", values="shown")
    columns = [
        Column(name, component_name(name), 2, "Surveys" if name.startswith("survey ") else "")
        for name in _components(terms)
    ]
    table = Table(
        key="profile_fit",
        caption="Negative log-likelihood of each term in each run.",
        source=["profile_likelihood"],
        appendix=DIAGNOSTICS,
        frame=frame[["run", "name", "failure"]].join(wide, on="run"),
        columns=[RUN, *columns],
        note="Surveys are shown before their weights are applied; the total is weighted.",
    )
    return _failures(table)


def _weights(frame: pd.DataFrame, terms: pd.DataFrame) -> Table:
    rows = terms[terms.component != "total"].merge(frame[["run", "family"]]).drop_duplicates(["family", "component"])
    names = {component: component_name(component) for component in _components(rows)}
    by_family = rows.pivot(index="component", columns="family", values="weight").reindex(names)
    families = list(rows.family.unique())
    return Table(
        key="weights",
        caption="Weights of the terms of the objective in each kind of run.",
        source=["profile_likelihood"],
        appendix=DIAGNOSTICS,
        frame=by_family[families].assign(name=names).reset_index(drop=True),
        columns=[Column("name", "Term", label=True), *(Column(family, family) for family in families)],
        note="A dash means that the run has no such term. Without a term for it, the catch is taken exactly.",
    )


def _mohns_rho(rho: pd.DataFrame) -> Table:
    frame = rho.sort_values("quantity", key=lambda quantity: quantity.map(TRENDS.index))
    return Table(
        key="rho",
        caption="Mohn's rho: the mean relative difference between a retrospective fit's last year and the full fit.",
        source=["mohns_rho"],
        appendix=DIAGNOSTICS,
        frame=frame.assign(name=[QUANTITIES[quantity].partition(" (")[0] for quantity in frame.quantity]),
        columns=[Column("name", "Quantity", label=True), Column("rho", "Rho", 3), Column("peels", "Fits", 0)],
    )
