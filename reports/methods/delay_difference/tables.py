"""The tables of the fit: status, the stock by year, the surveys and the parameters."""

import math
from collections.abc import Iterator

import pandas as pd

from fishhouse.common.phrases import year_ranges
from fishhouse.reports.kit.exhibits import Column, Table
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.tables import YEAR
from fishhouse.reports.kit.wording import fixed, heading, known
from fishhouse.reports.methods.delay_difference.terms import (
    DIAGNOSTICS,
    QUANTITIES,
    TRENDS,
    component_name,
    estimates_of,
    limits_source,
)

SEES = {"recruits": "Recruits", "older": "Older fish", "all": "All fish", "survival": "Survival"}
PARAMETERS = {
    "first_biomass_mt": "Biomass in the first year (t)",
    "mean_recruitment_mt": "Geometric mean recruitment (t)",
    "unfished_biomass_mt": "Unfished biomass (t)",
    "asymptotic_recruitment_mt": "Asymptotic recruitment (t)",
    "half_saturation_mt": "Spawning biomass at half of that (t)",
    "q": "Catchability",
    "delta": "Effect on log catchability",
}


def tables(results: Results) -> Iterator[Table]:
    yield _status(results)
    if len(results.table("windows")) > 1:
        yield _windows(results)
    yield from (make(results) for make in (_stock, _goodness, _parameters, _flows))


def _figures_of(frame: pd.DataFrame, columns: list[str]) -> pd.DataFrame:
    """Columns that mix tonnes with rates get the same significant digits, as text."""
    return frame.assign(**{name: [_three_digits(x) if known(x) else None for x in frame[name]] for name in columns})


def _three_digits(value: float) -> str:
    """Never as a power of ten, which would not line up."""
    return fixed(value, max(2 - math.floor(math.log10(abs(value) or 1)), 0))


def _status(results: Results) -> Table:
    last_year = results.table("annual").year.max()
    frame = pd.concat(estimates_of(results, quantity).tail(1) for quantity in QUANTITIES).reset_index(drop=True)
    sources = {limits_source(results, quantity) for quantity in frame.quantity}
    has_median = (frame.limits_from == "bootstrap").any()
    return Table(
        key="status",
        caption=f"The stock in {last_year} and its reference points, with coefficients of variation (CV) and 80% "
        f"{' or '.join(sorted(sources))} limits.",
        source=["estimates"],
        frame=_figures_of(frame, ["estimate", "lci", "uci", "median"]).assign(name=frame.quantity.map(QUANTITIES)),
        columns=[
            Column("name", "Quantity", label=True),
            Column("estimate", "Estimate"),
            Column("cv", "CV", 2),
            Column("lci", "Lower", group="80% limits"),
            Column("uci", "Upper", group="80% limits"),
            *([Column("median", "Bootstrap median")] if has_median else []),
        ],
        note="B is average biomass. CVs are by the delta method.",
    )


def _windows(results: Results) -> Table:
    windows = results.table("windows")
    quantities = {"msy_mt": 0, "bmsy_mt": 0, "fmsy": 2, "b_ratio": 2, "f_ratio": 2}
    return Table(
        key="windows",
        caption=f"Reference points, and the stock against them in {windows.year.max()}, by the first year to which the "
        "production curve is fitted.",
        source=["windows"],
        frame=windows.assign(start=windows.first_year.astype(str) + windows.used.map({True: " (used)", False: ""})),
        columns=[
            Column("start", "First year", label=True),
            *(Column(name, QUANTITIES[name], digits) for name, digits in quantities.items()),
        ],
    )


def _stock(results: Results) -> Table:
    frame, columns = results.table("annual"), [YEAR]
    for quantity in TRENDS:
        frame[f"{quantity}_cv"] = frame.year.map(estimates_of(results, quantity).set_index("year").cv)
        digits = 3 if quantity == "f" else None
        columns += [
            Column(quantity, "Estimate", digits, QUANTITIES[quantity]),
            Column(f"{quantity}_cv", "CV", 2, QUANTITIES[quantity]),
        ]
    return Table(
        key="stock",
        caption="Biomass, recruitment and fishing mortality (F) from the delay-difference model, with coefficients of "
        "variation (CV).",
        source=["annual", "estimates"],
        frame=frame,
        columns=columns,
        note="Spawning biomass and recruitment are on 1 January. The model does not separate them in its first year.",
    )


def _goodness(results: Results) -> Table:
    terms, residuals = results.table("likelihood").sort_values("position"), results.table("residuals")
    surveys = results.settings.surveys
    frame = terms.assign(
        name=terms.component.map(component_name),
        sees=terms.survey.map({s.name: SEES[s.sees] + (", absolute" if s.kind == "biomass" else "") for s in surveys}),
        timing=terms.survey.map({survey.name: survey.timing for survey in surveys}),
        years=terms.survey.map({name: _span(rows.year) for name, rows in residuals.groupby("survey")}),
    )
    return Table(
        key="fit",
        caption="Terms of the objective, with their weights and goodness of fit.",
        source=["likelihood", "residuals"],
        frame=frame,
        columns=[
            Column("name", "Term", label=True),
            Column("sees", "Measures"),
            Column("years", "Years"),
            Column("timing", "Timing", 2),
            Column("observations", "Values", 0),
            Column("weight", "Weight"),
            Column("unweighted", "Unweighted", 2, "Negative log-likelihood"),
            Column("value", "Weighted", 2, "Negative log-likelihood"),
            Column("rms", "RMS", 2),
        ],
        note="Timing is the share of the year gone at the survey. RMS is the root mean square of the standardized "
        "residuals, which is near 1 if they are as large as assumed.",
    )


def _span(years: pd.Series) -> str:
    return year_ranges(range(years.min(), years.max() + 1))


def _parameters(results: Results) -> Table:
    parameters = results.table("parameters")
    frame = pd.concat(parameters[parameters.parameter == name] for name in PARAMETERS).reset_index(drop=True)
    names = [
        ", ".join([PARAMETERS[row.parameter], *(heading(part) for part in (row.survey, row.covariate) if known(part))])
        for row in frame.itertuples()
    ]
    any_fixed = any(survey.fixed_q for survey in results.settings.surveys)
    return Table(
        key="parameters",
        caption="Parameters of the delay-difference model other than yearly ones, with standard errors (SE) and "
        "coefficients of variation (CV).",
        source=["parameters"],
        frame=_figures_of(frame, ["estimate", "se"]).assign(name=names),
        columns=[
            Column("name", "Parameter", label=True),
            Column("estimate", "Estimate"),
            Column("se", "SE"),
            Column("cv", "CV", 2),
        ],
        note="An index's catchability is in its own unit per metric ton." + " A fixed one has no SE." * any_fixed,
    )


def _flows(results: Results) -> Table:
    frame = results.table("annual")
    catch = [Column("catch_mt", "Catch (t)")]
    if results.settings.catch_cv:
        catch = [
            Column("catch_mt", "Reported", group="Catch (t)"),
            Column("fitted_catch_mt", "Fitted", group="Catch (t)"),
        ]
    ratios = [Column(name, QUANTITIES[name], 2) for name in ("b_ratio", "f_ratio") if frame[name].notna().any()]
    return Table(
        key="flows",
        caption="Biomass on 1 January, what the stock lost and produced, and its status, by year.",
        source=["annual"],
        appendix=DIAGNOSTICS,
        frame=frame,
        columns=[
            YEAR,
            Column("biomass_mt", "Biomass (t)"),
            *catch,
            Column("natural_loss_mt", "Natural loss (t)"),
            Column("production_mt", "Surplus production (t)"),
            *ratios,
        ],
    )
